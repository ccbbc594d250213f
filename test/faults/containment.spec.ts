import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'pg';
import type { Response } from 'supertest';
import { atOnce, openAccount, problem, tally, type TestAccount } from '../api/calls';
import { eventually, type Ledger, startLedger } from '../support';

let ledger: Ledger;
let other: Ledger;

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  other = await ledger.replica();
  await ledger.setClock('2026-05-01T00:00:00Z');
});
afterAll(() => ledger.stop());

/** Runs `work` while another session holds the locks that a statement takes. */
async function whileLocked<T>(statement: string, work: () => Promise<T>): Promise<T> {
  const session = new Client(ledger.databaseUrl);
  await session.connect();
  try {
    await session.query(`BEGIN; ${statement}`);
    return await work();
  } finally {
    await session.end();
  }
}

const wallets = (...accounts: TestAccount[]) =>
  `SELECT FROM wallets WHERE account_id IN (${accounts.map(({ id }) => `'${id}'`).join()}) FOR UPDATE`;
const consumption = ({ id }: TestAccount, idempotency_key: string, more = {}) => ({
  type: 'consume',
  account: id,
  idempotency_key,
  amount: 1,
  ...more,
});
/** Each item's result, or the one 503 of a batch of which nothing could be taken. */
async function batch(items: object[]): Promise<{ status: number }[]> {
  const answer = await ledger.api.post('/v1/batch').set('Prefer', 'return=minimal').send({ items });
  if (answer.status === 200) return answer.body.results;
  expectUnavailable(answer);
  return [answer];
}
const eventCount = async ({ id }: TestAccount): Promise<number> =>
  (await ledger.sql('SELECT count(*)::int FROM events WHERE account_id = $1', [id]))[0].count;

function expectUnavailable(answer: Response): void {
  problem(503, 'unavailable')(answer);
  expect(answer.headers['retry-after']).toMatch(/^\d+$/);
}

describe('accounts that another session has locked', () => {
  it('get 503 in the end while others carry on, and work again once freed', async () => {
    // More of them than the server has connections for writing.
    const stuck = await atOnce(10, () => openAccount(ledger, { credits: 10 }));
    const free = await openAccount(ledger, { credits: 10 });
    const consume = (account: TestAccount) => account.post('consumptions', { amount: 1 }, 'job');

    await whileLocked(wallets(...stuck), async () => {
      let answered = 0;
      const waiting = Promise.all(stuck.map((account) => consume(account).then((answer) => (answered++, answer))));
      await eventually(async () =>
        expect(
          await ledger.sql(
            'SELECT FROM pg_locks WHERE NOT granted AND pid IN (SELECT pid FROM pg_stat_activity WHERE datname = current_database())',
          ),
        ).not.toEqual([]),
      );
      await consume(free).expect(201);
      expect(answered).toBe(0);
      (await waiting).forEach(expectUnavailable);
    });

    for (const account of stuck) {
      expect((await consume(account).expect(201)).headers['idempotent-replayed']).toBeUndefined();
      expect(await account.balance()).toBe(9);
    }
  });

  it('can be read while nothing is due, and the reads write nothing', async () => {
    const account = await openAccount(ledger, { credits: 10 });
    // A lock, even one that is given back, leaves its transaction's id in xmax.
    const stamps = () => ledger.sql('SELECT xmin::text, xmax::text FROM wallets WHERE account_id = $1', [account.id]);
    const readAll = () => Promise.all(['balance', 'grants', 'entries', 'holds'].map(account.read));

    const before = await stamps();
    const answers = await readAll();
    expect(await stamps()).toEqual(before);
    expect(await whileLocked(wallets(account), readAll)).toEqual(answers);
    expect(await eventCount(account)).toBe(2);
  });
});

it('turns overload away with 503, keeps room for other accounts, and recovers', async () => {
  const flooded = await openAccount(ledger, { credits: 1e9 });
  const calm = await openAccount(ledger, { credits: 10 });
  const sent: Promise<{ status: number }[]>[] = [];
  let turnedAway: Response | undefined;

  await whileLocked(wallets(flooded), async () => {
    for (let round = 0; round < 60 && !turnedAway; round++) {
      sent.push(batch(Array.from({ length: 1000 }, (_, item) => consumption(flooded, `${round}-${item}`))));
      const single = flooded.post('consumptions', { amount: 1 }).then((answer) => {
        if (/Too many commands/.test(answer.body.detail)) turnedAway = answer;
        return [answer];
      });
      sent.push(single);
      await sleep(50);
    }
    await eventually(() => expectUnavailable(turnedAway!));
    await calm.book('consumptions', { amount: 1 });
  });

  const { 201: accepted = 0, ...refused } = tally((await Promise.all(sent)).flat());
  expect(Object.keys(refused)).toEqual(['503']);
  expect(await flooded.book('consumptions', { amount: 1 })).toMatchObject({ balance_after: 1e9 - accepted - 1 });
});

it('writes and reads balances while every connection for reports is blocked', async () => {
  const account = await openAccount(ledger, { credits: 10 });
  // Reports read this table, and a consumption does not write to it.
  const reports = await whileLocked('LOCK daily_refunds', async () => {
    let answered = 0;
    const waiting = atOnce(20, () => ledger.api.get('/v1/reports/rollup').then((answer) => (answered++, answer)));
    await eventually(async () =>
      expect(
        await ledger.sql(`SELECT FROM pg_locks WHERE NOT granted AND relation = 'daily_refunds'::regclass`),
      ).toHaveLength(3),
    );
    await account.book('consumptions', { amount: 1 });
    expect([await account.balance(), answered]).toEqual([9, 0]);
    return { waiting };
  });
  expect(tally(await reports.waiting)).toEqual({ 200: 20 });
});

it.each([
  ['its statement', 'NOT DEFERRABLE'],
  ['its commit', 'INITIALLY DEFERRED'],
])('lets a command on which PostgreSQL fails %s fail alone', async (_, timing) => {
  const [first, second] = (await atOnce(2, () => openAccount(ledger, { credits: 10 }))) as [TestAccount, TestAccount];
  await ledger.sql(`
    CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'poisoned'; END $$;
    CREATE CONSTRAINT TRIGGER poison AFTER INSERT ON events ${timing}
      FOR EACH ROW WHEN (NEW.idempotency_key = 'poison') EXECUTE FUNCTION fail()`);
  const results = await batch([
    consumption(first, 'before'),
    consumption(first, 'poison', { amount: 5 }),
    consumption(first, 'after', { amount: 9 }),
    consumption(second, 'beside'),
  ]);
  await ledger.sql('DROP FUNCTION fail CASCADE');

  expect(results.map(({ status }) => status)).toEqual([201, 500, 201, 201]);
  expect(await first.history()).toEqual(['topup 10', 'consume -1', 'consume -9']);
  expect(await second.history()).toEqual(['topup 10', 'consume -1']);
});

it('never decides on a cached account that the other replica has written to', async () => {
  const account = await openAccount(ledger, { credits: 10 });
  const elsewhere = (route: string, body: object) => other.api.post(`${account.path}/${route}`).send(body);

  const { body: hold } = await elsewhere('holds', { amount: 8 }).expect(201);
  await account.post('consumptions', { amount: 3 }).expect(problem(402, 'insufficient_credits', { available: 2 }));
  await account.post(`holds/${hold.id}/release`).expect(200);
  await elsewhere(`holds/${hold.id}/capture`, {}).expect(problem(409, 'hold_closed'));
  await other.api.patch(account.path).send({ overdraft_limit: 5 }).expect(200);
  await account.book('consumptions', { amount: 15 });
  await elsewhere('consumptions', { amount: 1 }).expect(problem(402, 'insufficient_credits', { available: -5 }));
});

it('refuses an account whose rows were edited by hand, and writes nothing, until it is rebuilt', async () => {
  const edits = ['UPDATE wallets SET balance = 1000', 'UPDATE grants SET remaining = 1000', 'DELETE FROM wallets'];
  const accounts = await atOnce(edits.length, () => openAccount(ledger, { credits: 10 }));
  for (const [index, account] of accounts.entries()) {
    await ledger.sql(`${edits[index]} WHERE account_id = $1`, [account.id]);
    expectUnavailable(await other.api.post(`${account.path}/consumptions`).send({ amount: 500 }));
    expect(await eventCount(account)).toBe(2);
  }

  expect(await ledger.cli(['rebuild'])).toMatchObject({ code: 0 });
  for (const account of accounts) {
    expect(await account.book('consumptions', { amount: 1 })).toMatchObject({ balance_after: 9 });
  }
});

it('sweeps each idle account once with two replicas, and gets past one that is locked', async () => {
  // More than a round of the sweep takes, and the locked one is due first.
  const [locked, ...idle] = await atOnce(130, () => openAccount(ledger));
  const expiring = (account: TestAccount, expires_at: string) => ({
    ...consumption(account, 'gift'),
    type: 'topup',
    expires_at,
  });
  await batch([expiring(locked!, '2026-05-02T00:00:00Z'), ...idle.map((one) => expiring(one, '2026-05-03T00:00:00Z'))]);
  const expired = async () =>
    (await ledger.sql(`SELECT account_id FROM events WHERE type = 'expiry'`))
      .map(({ account_id }) => account_id)
      .sort();

  await whileLocked(wallets(locked!), async () => {
    await ledger.setClock('2026-05-04T00:00:00Z');
    await eventually(async () => expect(await expired()).toEqual(idle.map(({ id }) => id).sort()));
  });
  await eventually(async () => expect(await expired()).toEqual([locked!, ...idle].map(({ id }) => id).sort()));
});

it('leaves books that keep every rule', async () => {
  expect(await ledger.cli(['verify'])).toMatchObject({ code: 0, stderr: '' });
});
