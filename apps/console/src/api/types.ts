import type { Account, Answer, Entry, Grant, Hold, Key, LedgerClient, Page, Query, RowOf } from '@app/client';

export type OfAccount<Rest extends string> = `/v1/accounts/{account}/${Rest}`;

export type { Account, Entry, Grant, Hold, Key, Page };
export type Balance = Awaited<ReturnType<LedgerClient['balance']>>;
export type Change = Answer<'GET', '/v1/changes'>['data'][number];
export type Checkpoint = Answer<'GET', '/v1/journal/checkpoint'>;
export type Clock = Answer<'GET', '/v1/clock'>;
export type Delivery = RowOf<'/v1/webhooks/{id}/deliveries'>;
export type EntryFilter = Query<OfAccount<'entries'>>;
export type Explanation = NonNullable<Entry['explanation']>;
export type JournalEvent = Answer<'GET', '/v1/journal'>['data'][number];
export type Member = RowOf<OfAccount<'members'>>;
export type OwnBalance = Answer<'GET', '/v1/credits/users/{user_id}/balance'>['data'];
export type OwnCharge = Extract<Answer<'GET', '/v1/credits/usage'>['data'][number], { id: string }>;
export type Paid = NonNullable<Grant['paid']>;
export type Plan = RowOf<'/v1/plans'>;
export type Price = RowOf<'/v1/prices'>;
export type RevenueRow = RowOf<'/v1/reports/revenue'>;
export type Scope = Key['scopes'][number];
export type Spender = RowOf<'/v1/reports/rollup'>;
export type Statement = Answer<'GET', OfAccount<'statement'>>;
export type TrialBalance = Answer<'GET', '/v1/reports/trial-balance'>;
export type UsageRow = RowOf<'/v1/reports/usage'>;
/** A member's key gets only the first three. */
export type UsageSum = Pick<UsageRow, 'key' | 'consumed' | 'event_count'> & Partial<UsageRow>;
export type Webhook = RowOf<'/v1/webhooks'>;
export type WebhookEvent = Webhook['events'][number];
