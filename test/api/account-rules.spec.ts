import { readMark } from '@app/journal';
import { readMovements } from '@app/projections';
import { randomUUID } from 'node:crypto';
import { Client } from 'pg';
import { type Ledger, onEveryNode, startLedger } from '../support';
import {
  atOnce,
  createKey,
  expectNothingWritten,
  inOneBatch,
  invalid,
  openAccount,
  postCloudEvent,
  problem,
  readAllPages,
  tally,
  type TestAccount,
} from './calls';

let ledger: Ledger;
let year = 2030;

/** The clock only moves forward, so each test has a year of its own. */
const day = (date: string) => `${year}-${date}`;
const on = (date: string) => `${day(date)}T00:00:00.000Z`;

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  await ledger.api.put('/v1/plans/pro').send({ monthly_credits: 1000, rollover_limit: 200 }).expect(200);
  await ledger.api.put('/v1/plans/mini').send({ monthly_credits: 100 }).expect(200);
});
beforeEach(() => ledger.setClock(`${++year}-01-01T00:00:00Z`));
afterAll(() => ledger.stop());

const grantsOf = async (account: TestAccount) =>
  (await account.read('grants')).data.map(({ id, remaining }: any) => [id, remaining]);
const outcomes = (results: any[]) => results.map(({ entry, error }) => entry?.delta ?? error.code);
const reversal = (entry_id: string, delta?: number) => ({ entry_id, delta, reason: 'chargeback' });

describe('the refund of a debt', () => {
  it('follows repayments made earlier in the same batch, by grants that ran dry at once', async () => {
    const account = await openAccount(ledger, { overdraft_limit: 100 });
    const [older, job] = [
      await account.book('consumptions', { amount: 10 }),
      await account.book('consumptions', { amount: 90 }),
    ];
    const [first, second, ...refunds] = await inOneBatch(ledger, account, [
      { type: 'topup', amount: 30, expires_at: on('02-01') },
      { type: 'topup', amount: 40, expires_at: on('03-01') },
      { type: 'refund', entry_id: job.id, amount: 50 },
      { type: 'refund', entry_id: job.id, amount: 41 },
      { type: 'refund', entry_id: job.id },
      { type: 'refund', entry_id: older.id },
    ]);
    expect(outcomes(refunds)).toEqual([50, 'refund_exceeds_consumption', 40, 10]);
    expect(await grantsOf(account)).toEqual([
      [first.entry.id, 30],
      [second.entry.id, 40],
    ]);
  });

  it('finds each of the 120 top-ups that repaid it, behind 60 that repaid an older one', async () => {
    const account = await openAccount(ledger, { overdraft_limit: 200 });
    await account.book('consumptions', { amount: 60 });
    const job = await account.book('consumptions', { amount: 130 });
    const topups = await inOneBatch(ledger, account, Array(180).fill({ type: 'topup', amount: 1 }));

    await account.book('refunds', { entry_id: job.id });
    const grants = await readAllPages(ledger, `${account.path}/grants`, {});
    expect(grants.map(({ id }) => id)).toEqual(topups.slice(60).map(({ entry }) => entry.id));
    expect(await account.balance()).toBe(120);
  });
});

describe('overdraw', () => {
  it('books finished work alone, in a batch, as a CloudEvent and as a capture', async () => {
    const account = await openAccount(ledger, { credits: 100 });
    const hold = await account.book('holds', { amount: 100 });
    const done = { amount: 10, overdraw: true };

    expect(await account.book('consumptions', done)).toMatchObject({ overdraw: true, balance_after: 90 });
    const results = await inOneBatch(ledger, account, [
      { type: 'consume', ...done },
      { type: 'consume', ...done, overdraw: false },
    ]);
    expect(outcomes(results)).toEqual([-10, 'insufficient_credits']);
    await postCloudEvent(ledger, account, done).expect(201);
    await account.book(`holds/${hold.id}/capture`, { ...done, amount: 130 });
    expect(await account.read('balance')).toMatchObject({ balance: -60, held: 0 });
  });

  it('is not for a hold, nor for a bound key by any route', async () => {
    const account = await openAccount(ledger, { credits: 100 });
    const { api } = await createKey(ledger, ['credits:consume'], { account: account.id });
    const { body: hold } = await api.post(`${account.path}/holds`).send({ amount: 1 }).expect(201);
    const done = { amount: 1, overdraw: true };

    await expectNothingWritten(ledger, account, async () => {
      await account.post('holds', done).expect(invalid('overdraw'));
      for (const route of ['consumptions', 'quotes', `holds/${hold.id}/capture`]) {
        await api.post(`${account.path}/${route}`).send(done).expect(problem(403, 'forbidden'));
      }
      await postCloudEvent(ledger, account, done, api).expect(problem(403, 'forbidden'));
      expect(outcomes(await inOneBatch(ledger, account, [{ type: 'consume', ...done }], api))).toEqual(['forbidden']);
    });
  });
});

describe('a reversal', () => {
  it('is booked once when the chargeback is reported ten times at once', async () => {
    const account = await openAccount(ledger);
    const topup = await account.book('topups', { amount: 1000 });
    await account.book('consumptions', { amount: 50 });

    const answers = await atOnce(10, () => account.post('adjustments', reversal(topup.id.toUpperCase())));
    expect(tally(answers)).toEqual({ 201: 1, 409: 9 });
    expect((await account.entries()).at(-1)).toMatchObject({ entry_id: topup.id, delta: -1000, balance_after: -50 });
    const { body } = await ledger.api.get('/v1/reports/trial-balance').expect(200);
    expect(body.ledger_accounts).toContainEqual({ name: 'reversed', debits: 0, credits: 1000 });
  });

  it('sees the expiries, reversals and refunds before it, in its own batch and in earlier ones', async () => {
    const account = await openAccount(ledger);
    const bought = await account.book('topups', { amount: 100 });
    const job = await account.book('consumptions', { amount: 70 });
    await account.book('expiries', { amount: 5 });
    await account.book('adjustments', reversal(bought.id, -5));
    const other = await account.book('topups', { amount: 30 });

    const results = await inOneBatch(ledger, account, [
      { type: 'expiry', grant_id: bought.id, amount: 10 },
      { type: 'adjustment', ...reversal(bought.id, -81) },
      { type: 'adjustment', ...reversal(bought.id) },
      { type: 'adjustment', ...reversal(bought.id) },
      { type: 'topup', amount: 15 },
      { type: 'refund', entry_id: job.id },
    ]);
    expect(outcomes(results)).toEqual([-10, 'reversal_exceeds_topup', -80, 'reversal_exceeds_topup', 15, 70]);
    expect(await grantsOf(account)).toEqual([
      [other.id, 30],
      [results[4].entry.id, 15],
    ]);
  });

  it.each(['is released', 'lapses'])('gives a grant that it drained its credits back when a hold %s', async (end) => {
    const account = await openAccount(ledger);
    const bought = await account.book('topups', { amount: 100 });
    const hold = await account.book('holds', { amount: 100 });
    const other = await account.book('topups', { amount: 100, expires_at: on('06-01') });
    await account.book('adjustments', reversal(bought.id));

    if (end === 'lapses') await ledger.setClock(on('01-02'));
    else await account.post(`holds/${hold.id}/release`).expect(200);
    expect((await account.read('grants')).data).toMatchObject([
      { id: other.id, remaining: 100, expires_at: on('06-01') },
    ]);
  });

  it("needs a reason, a negative delta and one of the account's own top-ups", async () => {
    const [account, other] = [await openAccount(ledger), await openAccount(ledger)];
    const [own, foreign] = [await account.book('topups', { amount: 9 }), await other.book('topups', { amount: 9 })];
    const job = await account.book('consumptions', { amount: 1 });

    await expectNothingWritten(ledger, account, async () => {
      await account.post('adjustments', { entry_id: own.id }).expect(invalid('reason'));
      await account.post('adjustments', { reason: 'nothing named' }).expect(invalid('delta'));
      for (const delta of [0, 1]) await account.post('adjustments', reversal(own.id, delta)).expect(invalid('delta'));
      for (const id of [foreign.id, job.id, randomUUID()]) {
        await account.post('adjustments', reversal(id)).expect(problem(404, 'not_found'));
      }
    });
  });
});

describe("an account's status", () => {
  it('stops spending by every route while it is frozen, but still replays a retry', async () => {
    const account = await openAccount(ledger, { credits: 100 });
    await account.post('consumptions', { amount: 1 }, 'before').expect(201);
    expect((await account.patch({ status: 'frozen' }).expect(200)).body.status).toBe('frozen');

    await expectNothingWritten(ledger, account, async () => {
      const frozen = problem(409, 'account_frozen');
      for (const route of ['consumptions', 'holds']) await account.post(route, { amount: 1 }).expect(frozen);
      await postCloudEvent(ledger, account, { amount: 0 }).expect(frozen);
      expect(outcomes(await inOneBatch(ledger, account, [{ type: 'consume', amount: 1 }]))).toEqual(['account_frozen']);
      await account.post('consumptions', { amount: 1 }, 'before').expect(201).expect('Idempotent-Replayed', 'true');
    });
  });

  it('empties it on closing, and a refused change leaves its name alone too', async () => {
    const account = await openAccount(ledger, { name: 'Ada', plan: 'pro', credits: 50 });
    const hold = await account.book('holds', { amount: 20 });
    expect((await account.patch({ status: 'closed' }).expect(200)).body).toMatchObject({
      status: 'closed',
      plan: null,
    });
    expect(await account.read(`holds/${hold.id}`)).toMatchObject({ status: 'released' });
    expect(await account.history()).toEqual(['topup 1000', 'topup 50', 'expiry -1050']);

    await expectNothingWritten(ledger, account, async () => {
      const closed = problem(409, 'account_closed');
      await account.post('topups', { amount: 1 }).expect(closed);
      await account.post('periods', {}, 'again').expect(closed);
      await account.patch({ name: 'Bob', plan: 'pro' }).expect(closed);
      await account.patch({ status: 'paused' }).expect(invalid('status'));
    });
    expect((await ledger.api.get(account.path)).body).toMatchObject({ name: 'Ada' });
  });

  it('does not stop it spending from a pool', async () => {
    const [pool, user] = [await openAccount(ledger, { kind: 'organization', credits: 9 }), await openAccount(ledger)];
    await ledger.api.put(`${pool.path}/members/${user.id}`).expect(200);
    await user.patch({ status: 'closed' }).expect(200);
    expect(await pool.book('consumptions', { amount: 9, member: user.id })).toMatchObject({ balance_after: 0 });
  });
});

describe('a plan that follows billing', () => {
  it('shows as pending, and has applied by the first read after the period', async () => {
    const account = await openAccount(ledger, { plan: 'pro' });
    const { body } = await account.patch({ plan: 'mini', effective: 'next_period' }).expect(200);
    expect(body).toMatchObject({ plan: 'pro', pending_plan: { plan: 'mini', effective_from: on('02-01') } });

    await ledger.setClock(on('02-01'));
    expect((await ledger.api.get(account.path)).body).toMatchObject({ plan: 'mini', pending_plan: null });
    expect(await account.history()).toEqual(['topup 1000', 'expiry -1000', 'topup 100']);
  });

  it('starts one new period for each idempotency key', async () => {
    const account = await openAccount(ledger);
    await ledger.setClock(on('01-25'));
    const period = { start: on('01-25'), end: on('02-25'), plan: 'pro' };

    await atOnce(5, () => account.post('periods', { plan: 'pro' }, 'upgrade').expect(201, period));
    expect((await ledger.api.get(account.path)).body).toMatchObject({ plan: 'pro', period_anchor: period.start });
    await ledger.setClock(on('02-01'));
    await account.post('periods', { plan: 'pro' }, 'upgrade').expect(201, period).expect('Idempotent-Replayed', 'true');
    expect(await account.history()).toEqual(['topup 1000']);
  });

  it('tells a plan of null from one left out, also in a retry', async () => {
    const account = await openAccount(ledger, { plan: 'mini' });
    expect((await account.post('periods', {}, 'first').expect(201)).body.plan).toBe('mini');
    await account.post('periods', { plan: null }, 'first').expect(problem(422, 'idempotency_key_reused'));
    expect((await account.post('periods', { plan: null }, 'second').expect(201)).body.plan).toBeNull();
    expect(await account.balance()).toBe(0);
  });

  it('rolls over a refund of plan credits that a new period ended while they were spent', async () => {
    const account = await openAccount(ledger, { plan: 'pro' });
    const job = await account.book('consumptions', { amount: 1000 });
    await account.post('periods', {}, 'renewal').expect(201);
    await account.book('refunds', { entry_id: job.id });
    expect(await account.read('balance')).toMatchObject({ balance: 1200, period: { used: 0 } });
  });

  it('is refused without a key or a known plan', async () => {
    const account = await openAccount(ledger, { plan: 'pro' });
    await expectNothingWritten(ledger, account, async () => {
      await account.post('periods', {}).expect(invalid('Idempotency-Key'));
      await account.post('periods', { plan: 'none' }, 'key').expect(problem(404, 'not_found'));
      await account.patch({ plan: 'none', effective: 'next_period' }).expect(problem(404, 'not_found'));
      await account.patch({ overdraft_limit: 5, effective: 'next_period' }).expect(invalid('effective'));
    });
  });
});

describe("moving a grant's end", () => {
  const move = (account: TestAccount, id: string, body: object) =>
    ledger.api.patch(`${account.path}/grants/${id}`).send(body);

  it('answers with the grant, and holds for one that is dry until a refund', async () => {
    const account = await openAccount(ledger);
    const { id } = await account.book('topups', { amount: 100, expires_at: on('01-10') });
    const { body } = await move(account, id.toUpperCase(), { expires_at: on('01-20') }).expect(200);
    expect((await account.read('grants')).data).toEqual([{ ...body, id, remaining: 100, expires_at: on('01-20') }]);

    const job = await account.book('consumptions', { amount: 100 });
    expect((await move(account, id, { expires_at: null }).expect(200)).body).toMatchObject({ remaining: 0 });
    await ledger.setClock(on('06-01'));
    await account.book('refunds', { entry_id: job.id });
    expect(await account.history()).toEqual(['topup 100', 'consume -100', 'refund 100']);
  });

  it("is refused for no time, a past one, a plan's grant, an ended one and another account's", async () => {
    const [account, other] = [await openAccount(ledger, { plan: 'pro' }), await openAccount(ledger)];
    const ended = await account.book('topups', { amount: 1, expires_at: on('01-02') });
    const [live, foreign] = [await account.book('topups', { amount: 1 }), await other.book('topups', { amount: 1 })];
    await ledger.setClock(on('01-02'));
    const [ofPlan] = await account.entries();

    await expectNothingWritten(ledger, account, async () => {
      const never = { expires_at: null };
      await move(account, live.id, {}).expect(invalid('expires_at'));
      await move(account, live.id, { expires_at: on('01-02') }).expect(invalid('expires_at'));
      await move(account, ofPlan.id, never).expect(invalid('expires_at'));
      await move(account, ended.id, never).expect(problem(409, 'grant_ended'));
      for (const id of [foreign.id, 'trial']) await move(account, id, never).expect(problem(404, 'not_found'));
    });
  });
});

describe("an entry's explanation", () => {
  const explained = async (account: TestAccount): Promise<any[]> =>
    (await account.read('entries?order=asc&explain=true')).data.map((entry: any) => entry.explanation);

  it('says what was undone, what still can be, and how much of that came from grants that have ended', async () => {
    const account = await openAccount(ledger);
    await account.book('topups', { amount: 100, expires_at: on('01-10') });
    const bought = await account.book('topups', { amount: 200 });
    const job = await account.book('consumptions', { amount: 150 });
    await account.book('refunds', { entry_id: job.id, amount: 20 });
    await account.book('adjustments', { entry_id: bought.id, reason: 'Chargeback' });
    await account.book('adjustments', { delta: 5, reason: 'Goodwill' });
    expect(await explained(account)).toEqual([
      { undone: 0, left: 100 },
      { undone: 200, left: 0 },
      { undone: 20, left: 130, ended: 0 },
      { undoes: { sequence: 3, delta: -150, occurred_at: on('01-01') } },
      { undoes: { sequence: 2, delta: 200, occurred_at: on('01-01') } },
      {},
    ]);

    await ledger.setClock(on('01-10'));
    const explanation = { undone: 20, left: 130, ended: 100 };
    expect(await account.read(`entries/${job.id}?explain=true`)).toEqual({ ...job, explanation });
    expect(await account.read(`entries/${job.id}`)).toEqual(job);
  });

  it('gives the cause of each expiry', async () => {
    await ledger.api.put('/v1/plans/explained').send({ monthly_credits: 10 }).expect(200);
    const account = await openAccount(ledger, { plan: 'explained', credits: 50 });
    await account.book('topups', { amount: 100, category: 'promotional', expires_at: on('01-10') });
    const job = await account.book('consumptions', { amount: 30 });
    await account.book('expiries', { amount: 1 });
    await ledger.setClock(on('02-01'));
    await account.book('refunds', { entry_id: job.id });
    await account.post('periods', {}, 'restart').expect(201);
    await account.patch({ status: 'closed' }).expect(200);
    expect((await explained(account)).filter(({ cause }) => cause)).toEqual([
      { cause: 'requested', category: 'promotional' },
      { cause: 'grant_ended', category: 'promotional' },
      { cause: 'period_ended', category: 'plan' },
      { cause: 'returned_late', category: 'promotional' },
      { cause: 'period_ended', category: 'plan' },
      { cause: 'account_closed' },
    ]);
  });

  it("names a day's and a week's end, and leaves nothing of their top-ups to reverse", async () => {
    await ledger.api.put('/v1/plans/explained-daily').send({ daily_credits: 5, weekly_credits: 20 }).expect(200);
    const account = await openAccount(ledger, { plan: 'explained-daily' });
    await account.patch({ plan: null }).expect(200);
    await ledger.setClock(on('01-09'));
    expect(await explained(account)).toEqual([
      { undone: 0, left: 0 },
      { undone: 0, left: 0 },
      { cause: 'day_ended', category: 'daily' },
      { cause: 'week_ended', category: 'weekly' },
    ]);
  });

  it('keeps a page to 100 entries', async () => {
    const account = await openAccount(ledger);
    await inOneBatch(ledger, account, Array(101).fill({ type: 'topup', amount: 1 }));
    const { data, next_cursor } = await account.read('entries?explain=true&limit=1000');
    expect(data).toHaveLength(100);
    expect((await account.read(`entries?explain=true&cursor=${next_cursor}`)).data).toMatchObject([{ sequence: 1 }]);
  });
});

describe('a statement', () => {
  const NOTHING = { topup: 0, consume: 0, refund: 0, adjustment: 0, expiry: 0 };

  /** Holds it to the entries that are listed for the same days. */
  async function statement(account: TestAccount, first: string, last: string) {
    const days = { from: day(first), to: day(last) };
    const { body } = await ledger.api.get(`${account.path}/statement`).query(days).expect(200);
    const totals: Record<string, number> = { ...NOTHING };
    const entries = await readAllPages(ledger, `${account.path}/entries`, { ...days, by: 'effective', limit: 2 });
    for (const { type, delta } of entries) totals[type]! += delta;
    expect(body.totals).toEqual(totals);
    return body;
  }

  it('has late usage in the month in which it was charged', async () => {
    const account = await openAccount(ledger, { credits: 1000 });
    await account.book('consumptions', { amount: 100 });
    await ledger.setClock(on('02-01'));
    await account.book('consumptions', { amount: 200, occurred_at: on('01-15') });

    expect(await statement(account, '01-01', '01-31')).toMatchObject({ opening: 0, closing: 900 });
    expect(await statement(account, '02-01', '02-28')).toEqual({
      account_id: account.id,
      opening: 900,
      totals: { ...NOTHING, consume: -200 },
      closing: 700,
    });
  });

  it('has what fell due on the day that it did, though nobody looked until later', async () => {
    const account = await openAccount(ledger, { plan: 'pro' });
    await ledger.setClock(`${day('01-31')}T23:59:59.999Z`);
    const job = await account.book('consumptions', { amount: 300 });
    await account.book('refunds', { entry_id: job.id, amount: 20 });
    await account.book('adjustments', { delta: -7, reason: 'correction' });
    await account.book('consumptions', { amount: 999, settled: true });
    await ledger.setClock(on('04-15'));

    expect(await statement(account, '02-01', '02-01')).toMatchObject({
      opening: 713,
      totals: { topup: 1000, expiry: -513 },
      closing: 1200,
    });
    expect(await statement(account, '01-31', '01-31')).toMatchObject({
      opening: 1000,
      totals: { consume: -300, refund: 20, adjustment: -7 },
      closing: 713,
    });
    expect(await statement(account, '04-02', '12-31')).toMatchObject({ opening: 1200, totals: NOTHING, closing: 1200 });
  });

  it('is worked out from a few rows, however many entries the account has', async () => {
    const account = await openAccount(ledger);
    const items = Array.from({ length: 1000 }, (_, n) => ({ type: n % 2 ? 'consume' : 'topup', amount: 2 - (n % 2) }));
    for (const month of ['01', '02']) {
      await ledger.setClock(on(`${month}-15`));
      await inOneBatch(ledger, account, items);
    }

    // On a cluster, only the node that has the account counts the rows.
    let read = 0;
    for (const node of onEveryNode(ledger.databaseUrl)) {
      const client = new Client(node);
      const sql = { query: async (text: string, values: any = []) => (await client.query(text, values)).rows };
      await client.connect();
      try {
        await client.query(`BEGIN; SET LOCAL citus.show_shards_for_app_name_prefixes = '*'`);
        expect(await readMark(sql, account.id, 'before', on('02-01'))).toMatchObject({ balance: '500' });
        expect(await readMark(sql, account.id, 'by', on('02-28'))).toMatchObject({ balance: '1000' });
        const days = { from: day('02-01'), to: day('02-28') };
        expect(await readMovements(sql, account.id, days)).toMatchObject({ topup: '1000' });
        const [{ rows }] = await sql.query(
          `SELECT sum(seq_tup_read + idx_tup_fetch)::int AS rows FROM pg_stat_xact_user_tables
           WHERE relname ~ '^events(_[0-9]+)?$'`,
        );
        read += rows;
      } finally {
        await client.end();
      }
    }
    // Each of the two searches halves the 2,000 entries 11 times, and then reads the one it found.
    expect(read).toBeGreaterThan(0);
    expect(read).toBeLessThanOrEqual(2 * 12);
  });

  it('needs two dates, in order', async () => {
    const { path } = await openAccount(ledger);
    const ask = (query: object) => ledger.api.get(`${path}/statement`).query(query);
    await ask({}).expect(invalid('from', 'to'));
    await ask({ from: on('01-01'), to: day('02-30') }).expect(invalid('from', 'to'));
    await ask({ from: day('01-02'), to: day('01-01') }).expect(problem(400, 'validation_failed'));
    await ask({ from: '0001-01-01', to: '9999-12-31' }).expect(200);
  });
});

describe('moving in', () => {
  it('counts settled history as usage, and in no balance', async () => {
    const account = await openAccount(ledger, { plan: 'pro', plan_credits_left: 233 });
    const { api } = await createKey(ledger, ['credits:issue']);
    const history = { amount: 100, settled: true, model: 'small' };
    const { body } = await api.post(`${account.path}/consumptions`).send(history).expect(201);
    expect(body).toMatchObject({ delta: 0, settled: true, settled_amount: 100, balance_after: 233 });
    await inOneBatch(ledger, account, [{ type: 'consume', ...history, occurred_at: '2020-01-01T00:00:00Z' }], api);
    await postCloudEvent(ledger, account, history, api).expect(201);

    expect(await account.read('balance')).toMatchObject({ balance: 233, used_today: 0, period: { used: 200 } });
    const read = async (path: string) => (await ledger.api.get(path).expect(200)).body;
    expect((await read(`/v1/reports/usage?group_by=model&account=${account.id}`)).data).toMatchObject([
      { key: 'small', consumed: 300, event_count: 3 },
    ]);
    expect((await read('/v1/reports/rollup?to=2020-12-31')).data).toMatchObject([{ consumed: 100 }]);
    const { data, meta } = await read(`/v1/credits/usage?account_id=${account.id}`);
    expect([data[0].credits_consumed, meta.total_credits]).toEqual([100, 300]);
    const { events } = await read(`/api/admins/credits/events?account_id=${account.id}&period=daily`);
    expect(events).toMatchObject([{ credits_deducted_cents: 100 }, { credits_deducted_cents: 100 }]);
  });

  it('takes settled history only from an issuer, and other consumptions only from a consumer', async () => {
    const account = await openAccount(ledger, { credits: 10 });
    await expectNothingWritten(ledger, account, async () => {
      for (const [scope, settled] of Object.entries({ 'credits:consume': true, 'credits:issue': false })) {
        const [{ api }, body] = [await createKey(ledger, [scope]), { amount: 1, settled }];
        await api.post(`${account.path}/consumptions`).send(body).expect(problem(403, 'forbidden'));
        await postCloudEvent(ledger, account, body, api).expect(problem(403, 'forbidden'));
        expect(outcomes(await inOneBatch(ledger, account, [{ type: 'consume', ...body }], api))).toEqual(['forbidden']);
      }
      await account.post('consumptions', { cost: '1', settled: true }).expect(invalid('amount'));
    });
  });

  it('opens no account with more plan credits than its plan could leave', async () => {
    const open = (fields: object) => ledger.api.post('/v1/accounts').send({ external_id: 'mover', ...fields });
    await open({ plan: 'pro', plan_credits_left: 1201 }).expect(invalid('plan_credits_left'));
    await open({ plan_credits_left: 0 }).expect(invalid('plan_credits_left'));
    await open({ plan: 'pro', plan_credits_left: 1200 }).expect(201);
  });
});

describe('a payment', () => {
  it('tops an account up once, however often and by whichever id it is reported', async () => {
    const account = await openAccount(ledger);
    const ids = { payment_id: 'pay_1', stripe_invoice_id: 'in_1' };
    const answers = await atOnce(5, () => account.post('topups', { amount: 100, ...ids }).expect(201));
    expect(new Set(answers.map(({ body }) => body.id)).size).toBe(1);

    const results = await inOneBatch(ledger, account, [
      { type: 'topup', amount: 100, payment_id: 'pay_1' },
      { type: 'topup', amount: 100, payment_id: 'pay_2' },
      { type: 'topup', amount: 100, payment_id: 'pay_2' },
      { type: 'topup', amount: 101, payment_id: 'pay_2' },
      { type: 'topup', amount: 100, ...ids, payment_id: 'pay_2' },
      { type: 'topup', amount: 5, ...ids, category: 'promotional' },
    ]);
    const conflict = 'invoice_conflict';
    expect(results.map(({ replayed, error }) => replayed ?? error.code)).toEqual([
      ...[true, false, true],
      ...[conflict, conflict, false],
    ]);
    expect(await account.balance()).toBe(205);
  });

  it('is found in every account that it paid for', async () => {
    const topups = [];
    for (const payment_id of ['pay_shared', 'pay_other', 'pay_shared']) {
      topups.push(await (await openAccount(ledger)).book('topups', { amount: 1, payment_id }));
    }
    const found = await readAllPages(ledger, '/v1/topups', { payment_id: 'pay_shared', limit: 1 });
    expect(found).toEqual([topups[0], topups[2]]);
    await ledger.api.get('/v1/topups').expect(invalid('payment_id'));
  });

  it('gives its grant a value that falls as the credits are spent', async () => {
    const paid = { amount: 1000, currency: 'EUR' };
    const account = await openAccount(ledger, {
      auto_replenish: { threshold: 0, amount: 30, max_at_once: 2, paid: { amount: 90, currency: 'usd' } },
    });
    const topup = await account.book('topups', { amount: 3, paid: { ...paid, currency: 'eur' } });
    await account.book('consumptions', { amount: 1 });
    expect([topup, ...(await account.read('grants')).data]).toMatchObject([{ paid }, { paid, value: 666 }]);

    await account.book('consumptions', { amount: 42 });
    expect((await account.read('grants')).data).toMatchObject([{ paid: { amount: 90, currency: 'USD' }, value: 60 }]);
  });

  it('is in whole minor units of a real currency', async () => {
    const account = await openAccount(ledger);
    await expectNothingWritten(ledger, account, async () => {
      const pay = (paid: object) => account.post('topups', { amount: 1, paid });
      await pay({ amount: 4.5, currency: 'ZZZ' }).expect(invalid('paid.amount', 'paid.currency'));
      await pay({}).expect(invalid('paid.amount', 'paid.currency'));
      const auto_replenish = { threshold: 0, amount: 1, max_at_once: 101 };
      await account.patch({ auto_replenish }).expect(invalid('auto_replenish.max_at_once'));
    });
  });
});

it('leaves books that verify', async () => {
  expect(await ledger.cli(['verify'])).toMatchObject({ code: 0, stderr: '' });
});
