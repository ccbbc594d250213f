// All that an account's grants, holds, debts, reversals, members, models and months can make slow.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Call, Connection } from './connection';
import type { Service } from './service';

/** Times a piece of work, and then checks the balance that it leaves. */
export type Timed = (work: string, balance: number, run: () => Promise<unknown>) => Promise<void>;

const DAY = 86_400_000;
const TRIES = 30;

/** One account, and a caller who tries again after a 503, as the client does. */
export class LargeAccount {
  readonly name = randomUUID().replace('-', '_');

  constructor(
    readonly service: Service,
    readonly size: number,
  ) {}

  async send<T>(method: Call['method'], path: string, body?: object, on?: Connection): Promise<T> {
    const own = path.startsWith('/v1/') ? path : `/v1/accounts/${this.name}${path}`;
    const call = { method, path: own, body, headers: `idempotency-key: ${randomUUID()}\r\n` };
    for (let tries = 1; ; tries++) {
      try {
        return on ? (JSON.parse(String(await on.send(call))) as T) : await this.service.json<T>(call);
      } catch (error) {
        if (tries === TRIES || !String(error).includes(' 503 ')) throw error;
        await sleep(100);
      }
    }
  }

  async post(path: string, body?: object): Promise<string> {
    return (await this.send<{ id: string }>('POST', path, body)).id;
  }

  /** `size` entries, in batches of 1,000. */
  async each(type: string, fields: (n: number) => object): Promise<string[]> {
    const ids: string[] = [];
    const item = (n: number): object => ({ type, account: this.name, idempotency_key: randomUUID(), ...fields(n) });
    const items = Array.from({ length: this.size }, (_, n) => item(n));
    while (ids.length < items.length) {
      const body = { items: items.slice(ids.length, ids.length + 1_000) };
      const { results } = await this.send<{ results: { status: number; entry?: { id: string } }[] }>(
        'POST',
        '/v1/batch',
        body,
      );
      for (const result of results) {
        if (result.status === 503) break;
        if (!result.entry) throw new Error(`An item was refused: ${JSON.stringify(result)}`);
        ids.push(result.entry.id);
      }
    }
    return ids;
  }

  /** `size` calls, 64 at a time. */
  many(method: Call['method'], path: (n: number) => string, body: (n: number) => object): Promise<void> {
    return this.service.repeat(this.size, 64, (on, n) => this.send(method, path(n), body(n), on));
  }

  async inDays(days: number): Promise<string> {
    const { now } = await this.send<{ now: string }>('GET', '/v1/clock');
    return new Date(Date.parse(now) + days * DAY).toISOString();
  }

  async letPass(days: number): Promise<void> {
    await this.send('PUT', '/v1/sandbox/clock', { now: await this.inDays(days) });
    await this.send('GET', '/balance');
  }
}

const PAID = { amount: 10, paid: { amount: 7, currency: 'USD' } };
const YEAR = 'from=2000-01-01&to=2100-01-01';

/** Each gets a new account. `plain` measures a plain consumption on it, which takes nothing from its balance. */
export const LARGE_WORK: ((
  on: LargeAccount,
  timed: Timed,
  plain: (having: string) => Promise<void>,
) => Promise<void>)[] = [
  async (on, timed, plain) => {
    const all = 10 * on.size;
    let [ids, id] = [[] as string[], ''];
    await timed('top up as many grants', all, async () => (ids = await on.each('topup', () => PAID)));
    await timed('hold them all, and release', all, async () =>
      on.post(`/holds/${await on.post('/holds', { amount: all })}/release`),
    );
    await timed('consume them all at once', 0, async () => (id = await on.post('/consumptions', { amount: all })));
    await timed('refund that', all, () => on.post('/refunds', { entry_id: id }));
    await timed('read grants, entries and a statement', all, async () => {
      for (const path of ['/grants', '/entries', `/statement?${YEAR}`]) await on.send('GET', path);
    });
    await plain('grants');
    await timed('expire 1 credit of each', all - on.size, () =>
      on.each('expiry', (n) => ({ grant_id: ids[n], amount: 1 })),
    );
    await timed('reverse each', 0, () => on.each('adjustment', (n) => ({ entry_id: ids[n], reason: 'Chargeback' })));
  },
  async (on, timed) => {
    const expires_at = await on.inDays(1);
    await on.each('topup', () => ({ ...PAID, expires_at }));
    await timed('grants end together, and the revenue is read', 0, async () => {
      await on.letPass(2);
      await on.send('GET', '/v1/reports/revenue');
    });
  },
  async (on, timed) => {
    const expires_at = await on.inDays(1);
    await on.each('topup', () => ({ ...PAID, expires_at }));
    await on.post('/holds', { amount: 10 * on.size, expires_at: await on.inDays(2) });
    await timed('a hold lapses that pins as many ended grants', 0, () => on.letPass(3));
  },
  async (on, timed, plain) => {
    await on.each('topup', (n) => ({ amount: n === on.size - 1 ? 1e6 : 1 }));
    const balance = 1e6 + on.size - 1;
    await timed('place as many holds', balance, () =>
      on.many(
        'POST',
        () => '/holds',
        () => ({ amount: 1 }),
      ),
    );
    await timed('read holds', balance, () => on.send('GET', '/holds?status=open'));
    await plain('holds');
    await timed('close an account with as many holds and grants', 0, () => on.send('PATCH', '', { status: 'closed' }));
  },
  async (on, timed) => {
    await on.post('/topups', { amount: on.size });
    await on.many(
      'POST',
      () => '/holds',
      () => ({ amount: 1 }),
    );
    await timed('holds lapse together', on.size, () => on.letPass(1));
  },
  async (on, timed) => {
    const owe = (): Promise<string[]> => on.each('consume', () => ({ amount: 2, overdraw: true }));
    const debts = await owe();
    await timed('refund each of as many debts', 0, () => on.each('refund', (n) => ({ entry_id: debts[n] })));
    const repaid = await owe();
    await timed('repay each of as many debts', 0, () => on.each('topup', () => ({ amount: 2 })));
    await timed('refund each of those', 2 * on.size, () => on.each('refund', (n) => ({ entry_id: repaid[n] })));
  },
  async (on, timed) => {
    const all = 10 * on.size;
    const ids = await on.each('topup', () => PAID);
    const spent = await on.post('/consumptions', { amount: all });
    await timed('reverse each of as many spent top-ups', -all, () =>
      on.each('adjustment', (n) => ({ entry_id: ids[n], reason: 'Chargeback' })),
    );
    await timed('repay half of those', -all / 2, () => on.each('topup', () => ({ amount: 5 })));
    await timed('refund what was spent of them', all / 2, () => on.post('/refunds', { entry_id: spent }));
  },
  async (on, timed) => {
    await on.many(
      'POST',
      () => '/v1/accounts',
      (n) => ({ external_id: `${on.name}-${n}` }),
    );
    await timed('add as many members', 0, () =>
      on.many(
        'PUT',
        (n) => `/members/${on.name}-${n}`,
        () => ({ monthly_limit: 5 }),
      ),
    );
    const month = (n: number): string => new Date(Date.UTC(2025, -(n % 20_000))).toISOString();
    const spend = (n: number): object => ({
      amount: 0,
      member: `${on.name}-${n}`,
      model: `model-${n}`,
      occurred_at: month(n),
    });
    await timed('consume as each, with as many models and months', 0, () => on.each('consume', spend));
    await on.post('/topups', { amount: 1e9 });
    await timed('read members, usage and summaries', 1e9, async () => {
      await on.send('GET', '/members');
      for (const by of ['model', 'member', 'month'])
        await on.send('GET', `/v1/reports/usage?account=${on.name}&group_by=${by}`);
      for (const path of ['balance?', 'summary?', 'usage?group_by=month&'])
        await on.send('GET', `/v1/credits/${path}account_id=${on.name}`);
    });
  },
];
