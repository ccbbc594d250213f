import {
  type Account,
  type Answer,
  type Body,
  type Entry,
  type Grant,
  type Hold,
  type Key,
  LedgerClient,
  type Page,
  type Query,
  type RowOf,
} from '@app/client';

type OfAccount<Rest extends string> = `/v1/accounts/{account}/${Rest}`;

export type { Account, Entry, Grant, Hold, Key, Page };
export type Balance = Awaited<ReturnType<LedgerClient['balance']>>;
export type Change = Answer<'GET', '/v1/changes'>['data'][number];
export type Checkpoint = Answer<'GET', '/v1/journal/checkpoint'>;
export type Clock = Answer<'GET', '/v1/clock'>;
export type Delivery = RowOf<'/v1/webhooks/{id}/deliveries'>;
export type EntryFilter = Query<OfAccount<'entries'>>;
export type JournalEvent = Answer<'GET', '/v1/journal'>['data'][number];
export type Member = RowOf<OfAccount<'members'>>;
export type Paid = NonNullable<Grant['paid']>;
export type Plan = RowOf<'/v1/plans'>;
export type Price = RowOf<'/v1/prices'>;
export type RevenueRow = RowOf<'/v1/reports/revenue'>;
export type Scope = Key['scopes'][number];
export type Spender = RowOf<'/v1/reports/rollup'>;
export type Statement = Answer<'GET', OfAccount<'statement'>>;
export type TrialBalance = Answer<'GET', '/v1/reports/trial-balance'>;
export type UsageRow = RowOf<'/v1/reports/usage'>;
export type Webhook = RowOf<'/v1/webhooks'>;
export type WebhookEvent = Webhook['events'][number];

/** A read as the query cache takes it. */
export interface Read<Result> {
  queryKey: readonly unknown[];
  queryFn: (context: { signal?: AbortSignal }) => Promise<Result>;
}

export interface Paging {
  limit: number;
  cursor?: string;
}

function read<Result>(queryKey: readonly unknown[], fetch: (signal?: AbortSignal) => Promise<Result>): Read<Result> {
  return { queryKey, queryFn: ({ signal }) => fetch(signal) };
}

/** Every call that the console makes. */
export class Api {
  private readonly client: LedgerClient;

  constructor(apiKey: string) {
    // Someone is watching, so a failure is shown soon, with a button to try again.
    this.client = new LedgerClient({ url: '', apiKey, retries: 2, maxRetryAfterMs: 5000 });
  }

  currentKey(): Read<Key> {
    return read(['current-key'], (signal) => this.client.request('GET', '/v1/keys/current', { signal }));
  }

  clock(): Read<Clock> {
    return read(['clock'], (signal) => this.client.request('GET', '/v1/clock', { signal }));
  }

  accounts(query: Query<'/v1/accounts'>): Read<Page<Account>> {
    return read(['accounts', query], (signal) => this.client.accounts.list(query, { signal }).page());
  }

  account(account: string): Read<Account> {
    return read(['account', account], (signal) => this.client.accounts.get(account, { signal }));
  }

  balance(account: string): Read<Balance> {
    return read(['balance', account], (signal) => this.client.balance(account, { signal }));
  }

  grants(account: string, query: Paging): Read<Page<Grant>> {
    return read(['grants', account, query], (signal) => this.client.grants.list(account, query, { signal }).page());
  }

  openHolds(account: string, query: Paging): Read<Page<Hold>> {
    return read(['holds', account, query], (signal) =>
      this.client.holds.list(account, { ...query, status: 'open' }, { signal }).page(),
    );
  }

  members(account: string, query: Paging): Read<Page<Member>> {
    return read(['members', account, query], (signal) =>
      this.client.request('GET', '/v1/accounts/{account}/members', { path: { account }, query, signal }),
    );
  }

  entries(account: string, query: EntryFilter): Read<Page<Entry>> {
    return read(['entries', account, query], (signal) => this.client.entries.list(account, query, { signal }).page());
  }

  statement(account: string, days: Query<OfAccount<'statement'>>): Read<Statement> {
    return read(['statement', account, days], (signal) => this.client.accounts.statement(account, days, { signal }));
  }

  rollup(query: Query<'/v1/reports/rollup'>): Read<Page<Spender>> {
    return read(['rollup', query], (signal) => this.client.request('GET', '/v1/reports/rollup', { query, signal }));
  }

  usage(query: Query<'/v1/reports/usage'>): Read<Page<UsageRow>> {
    return read(['usage', query], (signal) => this.client.request('GET', '/v1/reports/usage', { query, signal }));
  }

  /** Every month there is, in every currency. */
  revenueByMonth(): Read<RevenueRow[]> {
    return read(['revenue'], (signal) => this.client.reports.revenue({ limit: 1000 }, { signal }).all());
  }

  revenueByAccount(query: Omit<Query<'/v1/reports/revenue'>, 'group_by'>): Read<Page<RevenueRow>> {
    return read(['revenue', query], (signal) =>
      this.client.reports.revenue({ ...query, group_by: 'account' }, { signal }).page(),
    );
  }

  trialBalance(as_of?: string): Read<TrialBalance> {
    return read(['trial-balance', as_of], (signal) =>
      this.client.request('GET', '/v1/reports/trial-balance', { query: { as_of }, signal }),
    );
  }

  journal(query: Query<'/v1/journal'>): Read<{ data: JournalEvent[] }> {
    return read(['journal', query], (signal) => this.client.request('GET', '/v1/journal', { query, signal }));
  }

  checkpoint(): Read<Checkpoint> {
    return read(['checkpoint'], (signal) => this.client.request('GET', '/v1/journal/checkpoint', { signal }));
  }

  /** Newest first. A cursor is the number of the change that starts its page. */
  changes(filter: Pick<Query<'/v1/changes'>, 'type' | 'subject'>, { limit, cursor }: Paging): Read<Page<Change>> {
    const query = { ...filter, order: 'desc', until: cursor ? Number(cursor) : undefined } as const;
    return read(['changes', query, limit], async (signal) => {
      const data = await this.client.changes.read({ ...query, limit }, { signal });
      const until = (data[limit - 1]?.number ?? 0) - 1;
      const older = until > 0 ? await this.client.changes.read({ ...query, until, limit: 1 }, { signal }) : [];
      return { data, next_cursor: older.length > 0 ? String(until) : null };
    });
  }

  key(id: string): Read<Key> {
    return read(['key', id], (signal) => this.client.keys.get(id, { signal }));
  }

  keys(query: Paging): Read<Page<Key>> {
    return read(['keys', query], (signal) => this.client.keys.list(query, { signal }).page());
  }

  plans(query: Paging): Read<Page<Plan>> {
    return read(['plans', query], (signal) => this.client.request('GET', '/v1/plans', { query, signal }));
  }

  allPlans(): Read<Plan[]> {
    return read(['all-plans'], (signal) => this.client.list('/v1/plans', { query: { limit: 1000 }, signal }).all());
  }

  prices(query: Paging): Read<Page<Price>> {
    return read(['prices', query], (signal) => this.client.prices.list(query, { signal }).page());
  }

  allPrices(): Read<Price[]> {
    return read(['all-prices'], (signal) => this.client.prices.list({ limit: 1000 }, { signal }).all());
  }

  webhooks(query: Paging): Read<Page<Webhook>> {
    return read(['webhooks', query], (signal) => this.client.request('GET', '/v1/webhooks', { query, signal }));
  }

  deliveries(id: string, query: Query<'/v1/webhooks/{id}/deliveries'>): Read<Page<Delivery>> {
    return read(['deliveries', id, query], (signal) =>
      this.client.request('GET', '/v1/webhooks/{id}/deliveries', { path: { id }, query, signal }),
    );
  }

  createAccount(body: Body<'POST', '/v1/accounts'>): Promise<Account> {
    return this.client.accounts.create(body);
  }

  changeAccount(account: string, body: Body<'PATCH', '/v1/accounts/{account}'>): Promise<Account> {
    return this.client.accounts.update(account, body);
  }

  startPeriod(
    account: string,
    body: Body<'POST', OfAccount<'periods'>>,
    idempotencyKey: string,
  ): Promise<Answer<'POST', OfAccount<'periods'>>> {
    return this.client.accounts.startPeriod(account, body, { idempotencyKey });
  }

  changeGrant(account: string, id: string, expires_at: string | null): Promise<Grant> {
    return this.client.grants.update(account, id, { expires_at });
  }

  consume(account: string, body: Body<'POST', OfAccount<'consumptions'>>, idempotencyKey: string): Promise<Entry> {
    return this.client.consume(account, body, { idempotencyKey });
  }

  topUp(account: string, body: Body<'POST', OfAccount<'topups'>>, idempotencyKey: string): Promise<Entry> {
    return this.client.topUp(account, body, { idempotencyKey });
  }

  refund(account: string, body: Body<'POST', OfAccount<'refunds'>>, idempotencyKey: string): Promise<Entry> {
    return this.client.refund(account, body, { idempotencyKey });
  }

  adjust(account: string, body: Body<'POST', OfAccount<'adjustments'>>, idempotencyKey: string): Promise<Entry> {
    return this.client.adjust(account, body, { idempotencyKey });
  }

  allocate(account: string, member: string, body: Body<'PUT', OfAccount<'members/{member}'>>): Promise<Member> {
    return this.client.request('PUT', '/v1/accounts/{account}/members/{member}', { path: { account, member }, body });
  }

  removeMember(account: string, member: string): Promise<void> {
    return this.client.request('DELETE', '/v1/accounts/{account}/members/{member}', { path: { account, member } });
  }

  createKey(body: Body<'POST', '/v1/keys'>): Promise<{ secret: string }> {
    return this.client.keys.create(body);
  }

  revokeKey(id: string): Promise<void> {
    return this.client.keys.revoke(id);
  }

  putPlan(code: string, body: Body<'PUT', '/v1/plans/{code}'>): Promise<Plan> {
    return this.client.request('PUT', '/v1/plans/{code}', { path: { code }, body });
  }

  putPrice(name: string, body: Body<'PUT', '/v1/prices/{name}'>): Promise<Price> {
    return this.client.prices.put(name, body);
  }

  createWebhook(body: Body<'POST', '/v1/webhooks'>): Promise<{ secret: string }> {
    return this.client.request('POST', '/v1/webhooks', { body });
  }

  enableWebhook(id: string, enabled: boolean): Promise<Webhook> {
    return this.client.webhooks.update(id, { enabled });
  }

  changeWebhookSecret(id: string): Promise<{ secret: string }> {
    return this.client.webhooks.changeSecret(id);
  }

  retryDelivery(webhook: string, id: string): Promise<Delivery> {
    return this.client.webhooks.retry(webhook, id);
  }

  deleteWebhook(id: string): Promise<void> {
    return this.client.request('DELETE', '/v1/webhooks/{id}', { path: { id } });
  }
}
