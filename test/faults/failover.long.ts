import { openAccount } from '../api/calls';
import { eventually } from '../support';
import { catchWrite, expectDecidedAfresh, expectReplayed } from './faults';
import { type Fault, type Harness, startHarness } from './harness';
import { createPostgres, createStandby, debianPostgres, type Postgres } from './rig/postgres';

let primary: Postgres;
let standby: Postgres;
let harness: Harness;

beforeAll(async () => {
  primary = await createPostgres(debianPostgres());
  standby = await createStandby(debianPostgres(), primary);
  harness = await startHarness('Failover', primary.url, { DATABASE_READ_URL: standby.url });
});
afterAll(async () => {
  await harness?.stop();
  await standby?.remove();
  await primary?.remove();
});

const failOver: Fault = async ({ replicas, traffic }) => {
  const committed = await catchWrite(replicas[0], 'after');
  const uncommitted = await catchWrite(replicas[1], 'before');
  for (const { proxy } of replicas) proxy.moveTo(undefined);
  await primary.kill();
  committed.cut();
  uncommitted.cut();

  // The address moves first, so for a while the servers reach a database that is read-only.
  for (const { proxy } of replicas) proxy.moveTo(standby.url);
  const before = traffic.counts.unavailable;
  await eventually(() => expect(traffic.counts.unavailable).toBeGreaterThan(before + 100));
  expect(await standby.sql('SELECT pg_promote() AS promoted')).toEqual([{ promoted: true }]);

  await expectReplayed(harness, committed.keys);
  await expectDecidedAfresh(harness, uncommitted.keys);
};

describe('two servers on PostgreSQL 15 with a synchronous standby', () => {
  it('read reports and the journal from the standby, and accounts from the primary', async () => {
    const ledger = harness.ledger();
    const read = async (path: string) => (await ledger.api.get(path).expect(200)).body;
    const inRollup = async (id: string) =>
      (await read('/v1/reports/rollup?limit=1000')).data.some(({ account_id }: any) => account_id === id);

    await standby.sql('SELECT pg_wal_replay_pause()');
    await eventually(async () =>
      expect(await standby.sql('SELECT pg_get_wal_replay_pause_state() AS state')).toEqual([{ state: 'paused' }]),
    );
    const account = await openAccount(ledger, { credits: 100 });
    await account.post('consumptions', { amount: 30 }, 'unreplayed').expect(201);
    const journal = async () => (await read(`/v1/journal?account=${account.id}`)).data;
    expect([await account.balance(), await inRollup(account.id), await journal()]).toEqual([70, false, []]);

    await standby.sql('SELECT pg_wal_replay_resume()');
    await eventually(async () => expect(await journal()).toHaveLength(3));
    expect(await inRollup(account.id)).toBe(true);
    for (const path of [
      '/v1/reports/trial-balance',
      '/v1/reports/usage?group_by=model',
      '/api/admins/credits/rollup',
    ]) {
      await read(path);
    }
  });

  it('carry on with no restart when the primary dies and the standby is promoted', () => harness.strike(failOver, 1));

  it('have stored exactly what they acknowledged', () => harness.reckon());
});
