import { isLedgerError, LedgerClient } from '@app/client';
import { eventually, runSql } from '../../support';
import { ADMIN_KEY } from './exchange';

const ACCOUNTS = ['a', 'b', 'c', 'd'];
const PRICE = { rates: { output_tokens: { credits: 1, per: 7 } } };

/** Services that call through the client, behind a balancer that takes its servers in turn and checks none. */
export class Callers {
  readonly client: LedgerClient;
  private readonly acknowledged: string[] = [];
  private readonly failures: unknown[] = [];
  private loops: Promise<void>[] = [];
  private stopping = false;

  constructor(public servers: string[]) {
    let turn = 0;
    const balanced: typeof fetch = (path, init) =>
      fetch(`${this.servers[turn++ % this.servers.length]}${path as string}`, init);
    this.client = new LedgerClient({ url: '', apiKey: ADMIN_KEY, retryForMs: 240_000, fetch: balanced });
  }

  async start(): Promise<void> {
    await this.client.prices.put('words', PRICE);
    for (const external_id of [...ACCOUNTS, 'idle']) {
      await this.client.accounts.create({ external_id });
      this.acknowledged.push((await this.client.topUp(external_id, { amount: 1e9 })).id);
    }
    this.loops = [...ACCOUNTS, ...ACCOUNTS].map((account, caller) => this.call(account, caller));
    await this.untilMore(200);
  }

  /** Shows that writes are going through. */
  async untilMore(count = 20): Promise<void> {
    const wanted = this.acknowledged.length + count;
    await eventually(() => this.failures.length > 0 || expect(this.acknowledged.length).toBeGreaterThanOrEqual(wanted));
    expect(this.failures).toEqual([]);
  }

  async stop(): Promise<void> {
    this.stopping = true;
    await Promise.all(this.loops);
  }

  /** No call failed, and the entries are just those that were acknowledged. It gives their ids. */
  async expectEachOnce(databaseUrl: string): Promise<string[]> {
    expect(this.failures).toEqual([]);
    const entries = await runSql(databaseUrl, 'SELECT id FROM events WHERE sequence IS NOT NULL');
    expect(entries.map(({ id }) => id).sort()).toEqual(this.acknowledged.sort());
    return this.acknowledged;
  }

  private async call(account: string, caller: number): Promise<void> {
    const { client } = this;
    const usage = { price: 'words', model: 'small', output_tokens: 30 + caller };
    const steps = [
      async () => [await client.consume(account, usage)],
      async () => [await client.holds.capture(account, (await client.holds.create(account, { amount: 9 })).id, usage)],
      async () => client.balance(account).then(() => []),
      async () =>
        (await client.batch(ACCOUNTS.map((account) => ({ type: 'consume', account, ...usage })))).map(
          ({ entry }) => entry!,
        ),
      async (external_id: string) => {
        await client.accounts
          .create({ external_id }, { idempotent: true })
          .catch((error: Error) => isLedgerError(error, 'account_exists') || Promise.reject(error));
        return [await client.topUp(external_id, { amount: 5 })];
      },
    ];
    for (let turn = caller; !this.stopping; turn++) {
      try {
        const entries = await steps[turn % steps.length]!(`new-${caller}-${turn}`);
        this.acknowledged.push(...entries.map(({ id }) => id));
      } catch (error) {
        return void this.failures.push(error);
      }
    }
  }
}
