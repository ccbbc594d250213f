import { rebuild, verifyDatabase } from '@app/audit';
import type { Pool, Sql } from '@app/database';
import { ACCOUNT_TABLES, LEDGER_TABLES } from '@app/projections';
import { Client } from 'pg';
import { eventually, type Ledger, startLedger } from '../support';
import { writeEveryEventType, writeLaterFeatures, writeSubscriptions } from './support/every-event';
import { openPool } from './support/journal';
import { consumeMany, openFunded, whileConsuming } from './support/traffic';

let ledger: Ledger;
let pool: Pool;

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  pool = await openPool(ledger.databaseUrl);
  await writeEveryEventType(ledger);
  await writeLaterFeatures(ledger);
  await writeSubscriptions(ledger);
});
afterAll(async () => {
  await pool.close();
  await ledger.stop();
});

const balanceOf = async (account: string) =>
  (await ledger.api.get(`/v1/accounts/${account}/balance`).expect(200)).body.balance;
const consume = (account: string, amount: number) =>
  ledger.api.post(`/v1/accounts/${account}/consumptions`).send({ amount });

/** Runs `work` while another transaction holds what `statement` locks. */
async function whileLocked<T>(statement: string, work: () => Promise<T>): Promise<T> {
  const holder = new Client(ledger.databaseUrl);
  await holder.connect();
  await holder.query(`BEGIN; ${statement}`);
  return work().finally(() => holder.end());
}

it('finds, names and repairs an edited balance, from the command line', async () => {
  const id = await openFunded(ledger, 'edited', 100);
  await ledger.sql(`UPDATE wallets SET balance = 5000 WHERE account_id = '${id}'`);

  await consume(id, 1000).expect(503);
  const found = await ledger.cli(['verify']);
  expect(found).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(`account ${id}: .*wallets.*balance 5000 instead of 100.*rebuild`),
  });

  expect(await ledger.cli(['rebuild'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('wallets. Repaired 1 account.'),
  });
  await consume(id, 1000).expect(402);
  await consume(id, 100).expect(201);
  expect(await ledger.cli(['verify'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Every read model equals a replay'),
  });
});

it('makes a server forget damage that it has cached, also when the wallet itself was right', async () => {
  const id = await openFunded(ledger, 'cached', 100);
  await ledger.sql(`UPDATE terms SET overdraft_limit = 500 WHERE account_id = '${id}'; UPDATE wallets SET held = held`);
  expect((await consume(id, 1000).expect(402)).body.code).toBe('insufficient_credits');

  await rebuild(pool);
  await consume(id, 101).expect(402);
});

it('brings back what the live writes made, from the journal alone', async () => {
  const paths = ['ada', 'bob', 'acme', 'cleo', 'dev', 'studio'].flatMap((name) =>
    ['', '/balance', '/grants', '/holds'].map((view) => `/v1/accounts/${name}${view}`),
  );
  const views = () =>
    Promise.all(
      [...paths, '/v1/accounts/acme/members'].map(async (path) => (await ledger.api.get(path).expect(200)).body),
    );
  const live = await views();

  await ledger.sql(`TRUNCATE ${[...ACCOUNT_TABLES, ...LEDGER_TABLES.map(({ table }) => table)]}`);
  await rebuild(pool);
  expect(await views()).toEqual(live);
});

describe('while writes go on', () => {
  let accounts: string[];

  beforeAll(async () => {
    accounts = await Promise.all(['long', 'short', 'sound'].map((name) => openFunded(ledger, name)));
    await consumeMany(ledger, 'long', 2500);
  });

  it('finds nothing wrong with books that are right', async () => {
    const { result, answers } = await whileConsuming(ledger, accounts, async () => [
      await verifyDatabase(pool),
      await rebuild(pool),
    ]);
    expect(result[1]).toMatchObject({ tables: [] });
    expect(result[1].events).toBeGreaterThan(result[0].events);
    expect(answers.filter(({ status }) => status !== 201)).toEqual([]);
  });

  it('repairs the accounts and totals being written to, and no reader sees a half-built one', async () => {
    const [long, short] = accounts;
    const before = await Promise.all(accounts.map(balanceOf));
    await ledger.sql(`
      UPDATE wallets SET used = used + 7 WHERE account_id IN ('${long}', '${short}');
      UPDATE rollups SET consumed = consumed + 7 WHERE account_id IN ('${long}', '${short}');
      UPDATE daily_usage SET consumed = consumed + 7 WHERE account_id IN ('${long}', '${short}') AND model = 'live';
      UPDATE ledger_usage SET consumed = consumed * 2; DELETE FROM ledger_postings`);

    // Each of these figures is off by 7 before the repair and by 0 after it. Anything else is half-built.
    const seen = new Set<string>();
    const look = async () => {
      const [{ errors }] = await pool.query<any>(
        `SELECT concat_ws(' ', used - spent, (SELECT consumed FROM rollups WHERE account_id = $1) - spent,
           (SELECT sum(consumed) FROM daily_usage WHERE account_id = $1) - spent) AS errors
         FROM wallets, LATERAL (SELECT 1000000 - balance AS spent) AS truth WHERE account_id = $1`,
        [long],
      );
      seen.add(errors);
    };
    const { result, answers } = await whileConsuming(ledger, accounts, async () => {
      await look();
      let done = false;
      const rebuilding = rebuild(pool).finally(() => (done = true));
      while (!done) await look();
      await look();
      return rebuilding;
    });

    expect(result).toMatchObject({ repairedAccounts: 2, stuckAccounts: [] });
    expect([...seen]).toEqual(['7 7 7', '0 0 0']);
    expect(answers.filter(({ status }) => status !== 201)).toEqual([]);
    const spent = accounts.map((id) => answers.filter(({ account }) => account === id).length);
    expect(await Promise.all(accounts.map(balanceOf))).toEqual(before.map((balance, n) => balance - spent[n]));
    await verifyDatabase(pool);
  });

  it('locks an account with a long history only for what was written during its replay', async () => {
    const [long] = accounts;
    await ledger.sql(`DELETE FROM rollups WHERE account_id = '${long}'`);

    // The real transactions, with three writes slipped in just before the lock is taken.
    let readUnderLock: number | undefined;
    const watched = (tx: Sql): Sql => ({
      shards: tx.shards,
      async query(text, parameters) {
        if (text.includes('FOR NO KEY UPDATE')) {
          await consumeMany(ledger, long, 3);
          readUnderLock = 0;
        }
        const rows = await tx.query<any>(text, parameters);
        if (readUnderLock !== undefined) readUnderLock += rows.filter((row) => 'previous_hash' in row).length;
        return rows;
      },
    });
    const transaction: Pool['transaction'] = (work, options) => pool.transaction((tx) => work(watched(tx)), options);

    await rebuild(Object.create(pool, { transaction: { value: transaction } }));
    expect(readUnderLock).toBe(3);
    await verifyDatabase(pool);
  });

  it('repairs other accounts, and lets them be written to, while it waits for one that is locked', async () => {
    const [long, short] = accounts;
    await ledger.sql(`DELETE FROM rollups WHERE account_id IN ('${long}', '${short}')`);

    let rebuilding!: ReturnType<typeof rebuild>;
    await whileLocked(`SELECT FROM wallets WHERE account_id = '${long}' FOR UPDATE`, async () => {
      rebuilding = rebuild(pool);
      await eventually(async () =>
        expect(await ledger.sql(`SELECT FROM rollups WHERE account_id = '${short}'`)).toHaveLength(1),
      );
      await consume(short, 1).expect(201);
      await consume('sound', 1).expect(201);
    });
    expect(await rebuilding).toMatchObject({ repairedAccounts: 2, stuckAccounts: [] });
    await verifyDatabase(pool);
  });
});
