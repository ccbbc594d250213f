import { LedgerClient, type Query } from '@app/client';
import type { Days } from '../format/days';
import type { Grain } from '../usage/buckets';
import { Commands } from './commands';
import { pageOfLog, type Paging, type Read, read, type Span } from './read';
import type {
  Account,
  Balance,
  Change,
  Checkpoint,
  Clock,
  Delivery,
  Entry,
  EntryFilter,
  Grant,
  Hold,
  JournalEvent,
  Key,
  Member,
  OfAccount,
  OwnBalance,
  OwnCharge,
  Page,
  Plan,
  Price,
  RevenueRow,
  Spender,
  Statement,
  TrialBalance,
  UsageRow,
  UsageSum,
  Webhook,
} from './types';

export * from './read';
export type * from './types';

/** Every read that the console makes. Its changes are under `send`. */
export class Api {
  private readonly client: LedgerClient;
  readonly send: Commands;

  constructor(apiKey: string) {
    // Someone is watching, so a failure is shown soon, with a button to try again.
    this.client = new LedgerClient({ url: '', apiKey, retries: 2, maxRetryAfterMs: 5000 });
    this.send = new Commands(this.client);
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

  grants(account: string, query: Query<OfAccount<'grants'>>): Read<Page<Grant>> {
    return read(['grants', account, query], (signal) => this.client.grants.list(account, query, { signal }).page());
  }

  holds(account: string, query: Query<OfAccount<'holds'>>): Read<Page<Hold>> {
    return read(['holds', account, query], (signal) => this.client.holds.list(account, query, { signal }).page());
  }

  members(account: string, query: Query<OfAccount<'members'>>): Read<Page<Member>> {
    return read(['members', account, query], (signal) =>
      this.client.request('GET', '/v1/accounts/{account}/members', { path: { account }, query, signal }),
    );
  }

  entries(account: string, query: EntryFilter): Read<Page<Entry>> {
    return read(['entries', account, query], (signal) => this.client.entries.list(account, query, { signal }).page());
  }

  explainedEntry(account: string, id: string): Read<Entry> {
    const call = { path: { account, id }, query: { explain: true } };
    return read(['entry', account, id], (signal) =>
      this.client.request('GET', '/v1/accounts/{account}/entries/{id}', { ...call, signal }),
    );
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

  /** The first thousand keys. */
  labels(account: string | undefined): Read<Page<{ key: string }>> {
    return read(['labels', account], (signal) =>
      this.client.reports.labels({ account, limit: 1000 }, { signal }).page(),
    );
  }

  conversation(query: Query<'/v1/entries'>): Read<Page<Entry>> {
    return read(['conversation', query], (signal) => this.client.entries.find(query, { signal }).page());
  }

  /** This and the next two are all that a member's key may read, besides its holds. */
  ownBalance(user_id: string): Read<OwnBalance> {
    return read(
      ['own-balance'],
      async (signal) =>
        (await this.client.request('GET', '/v1/credits/users/{user_id}/balance', { path: { user_id }, signal })).data,
    );
  }

  ownCharges({ from, to }: Days, paging: Paging): Read<Page<OwnCharge>> {
    const query = { date_from: from, date_to: to, ...paging };
    return read(['own-charges', query], async (signal) => {
      const { data, meta } = await this.client.request('GET', '/v1/credits/usage', { query, signal });
      return { data: data.filter((row) => 'id' in row), next_cursor: meta.next_cursor };
    });
  }

  ownUsage({ from, to, group_by, limit, cursor }: Days & Paging & { group_by: Grain }): Read<Page<UsageSum>> {
    const query = { date_from: from, date_to: to, group_by, limit, cursor };
    return read(['own-usage', query], async (signal) => {
      const { data, meta } = await this.client.request('GET', '/v1/credits/usage', { query, signal });
      const sums = data.filter((row) => 'total_credits' in row);
      return {
        data: sums.map((sum) => ({ key: sum.date ?? null, consumed: sum.total_credits, event_count: sum.query_count })),
        next_cursor: meta.next_cursor,
      };
    });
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

  journal({ account, ...span }: Span & { account?: string }, paging: Paging): Read<Page<JournalEvent>> {
    return read(['journal', account, span, paging], (signal) =>
      pageOfLog(
        span,
        paging,
        (event: JournalEvent) => event.position,
        async (query) =>
          (await this.client.request('GET', '/v1/journal', { query: { ...query, account }, signal })).data,
      ),
    );
  }

  checkpoint(): Read<Checkpoint> {
    return read(['checkpoint'], (signal) => this.client.request('GET', '/v1/journal/checkpoint', { signal }));
  }

  /** Newest first. */
  changes(filter: Pick<Query<'/v1/changes'>, 'type' | 'subject' | 'until'>, paging: Paging): Read<Page<Change>> {
    return read(['changes', filter, paging], (signal) =>
      pageOfLog(
        { order: 'desc' },
        paging,
        (change: Change) => change.number,
        (query) => this.client.changes.read({ ...filter, ...query }, { signal }),
      ),
    );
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
}
