// Two servers under the fault harness's load, while the nodes beneath them fail and change.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type CitusNode, Cluster, findCitus } from '../../bench/citus';
import { openAccount, problem } from '../api/calls';
import { type Fault, type Harness, RARITY, startHarness } from '../faults/harness';
import { patiently } from '../faults/patience';
import { runCli, runSql } from '../support';

const DATABASE = 'ledger';

let cluster: Cluster;
let harness: Harness;
let coordinator: CitusNode, first: CitusNode, second: CitusNode, spare: CitusNode;

const on = (node: CitusNode, text: string, parameters?: unknown[]) => runSql(node.url(DATABASE), text, parameters);

beforeAll(async () => {
  cluster = await Cluster.start(findCitus()!, 3);
  [coordinator, first, second, spare] = cluster.nodes as [CitusNode, CitusNode, CitusNode, CitusNode];
  const DATABASE_URL = await cluster.createDatabase(DATABASE, 2);
  expect(await runCli(['distribute', '--shards', '6'], { env: { DATABASE_URL } })).toMatchObject({ code: 0 });
  harness = await startHarness('Cluster', DATABASE_URL);
});
afterAll(async () => {
  await harness?.stop();
  await cluster?.remove();
});

/** From now on the node's commits reach its disk and then wait, unanswered, for a standby that does not exist. */
async function stallCommits(node: CitusNode): Promise<void> {
  await on(node, `ALTER SYSTEM SET synchronous_standby_names = 'nobody'`);
  await on(node, 'SELECT pg_reload_conf()');
}

const awaitStalled = (node: CitusNode, what: string) =>
  patiently(async () =>
    expect(await on(node, `SELECT 1 FROM pg_stat_activity WHERE wait_event = 'SyncRep' AND ${what}`)).not.toEqual([]),
  );

/** Takes effect at the node's next start or reload. */
const forgetStall = (node: CitusNode) => on(node, 'ALTER SYSTEM RESET synchronous_standby_names');

async function countPrepared(): Promise<number> {
  return (await Promise.all([first, second].map((node) => on(node, 'SELECT 1 FROM pg_prepared_xacts')))).flat().length;
}

const countReplayed = () => [...harness.traffic.outcomes.values()].filter(({ replayed }) => replayed).length;

/** Opens accounts, which commit in two phases, all through the work. Each must then be whole. */
async function whileOpening(work: () => Promise<void>): Promise<void> {
  const opened: string[] = [];
  let going = true;
  const opening = (async () => {
    for (; going; await sleep(20)) {
      const account = { external_id: `opened-${randomUUID()}`, name: 'A customer' };
      await patiently(async () =>
        expect([201, 409]).toContain((await harness.ledger().api.post('/v1/accounts').send(account)).status),
      );
      opened.push(account.external_id);
    }
  })();
  await work().finally(() => (going = false));
  await opening;
  await patiently(async () => expect(await countPrepared()).toBe(0));
  expect(opened).not.toEqual([]);
  for (const name of opened) await harness.ledger().api.get(`/v1/accounts/${name}/balance`).expect(200);
}

const fault = (name: string, strike: () => Promise<void>): Fault => ({
  name,
  rarity: RARITY.restart,
  strike: () => whileOpening(strike),
});

const killWorker = fault('kill -9 of a worker in mid-commit', async () => {
  const replayed = countReplayed();
  await stallCommits(first);
  await awaitStalled(first, `application_name = 'credit-ledger writes' AND query LIKE 'SELECT set_config%'`);
  await forgetStall(first);
  await first.kill();
  await first.start();
  // That group was on the disk, unheard, so only a replay can answer its callers.
  await patiently(() => expect(countReplayed()).toBeGreaterThan(replayed));
});

const killCoordinatorAfterItsCommit = fault('kill -9 of the coordinator, committed there alone', async () => {
  await stallCommits(coordinator);
  await awaitStalled(coordinator, `application_name = 'credit-ledger background'`);
  await forgetStall(coordinator);
  await coordinator.kill();
  expect(await countPrepared()).toBeGreaterThan(0);
  await coordinator.start();
});

const killCoordinatorBeforeItsCommit = fault('kill -9 of the coordinator, prepared on workers alone', async () => {
  await stallCommits(second);
  await awaitStalled(second, `query LIKE 'PREPARE TRANSACTION%'`);
  await coordinator.kill();
  await forgetStall(second);
  await on(second, 'SELECT pg_reload_conf()');
  await patiently(async () => expect(await countPrepared()).toBeGreaterThan(0));
  await coordinator.start();
});

async function accountsOn(node: CitusNode, among = harness.accounts.cold.slice(24)): Promise<string[]> {
  const rows = await on(
    coordinator,
    `SELECT id FROM unnest($1::uuid[]) AS id JOIN pg_dist_shard_placement
       ON shardid = get_shard_id_for_distribution_column('wallets', id) WHERE nodeport = $2`,
    [among, node.port],
  );
  return rows.map(({ id }) => id);
}

const topUp = (account: string) =>
  harness.ledger().api.post(`/v1/accounts/${account}/topups`).set('Idempotency-Key', randomUUID()).send({ amount: 1 });

async function openPool() {
  const { id } = await openAccount(harness.ledger(), { kind: 'organization', credits: 10 });
  const { id: member } = await openAccount(harness.ledger());
  await harness.ledger().api.put(`/v1/accounts/${id}/members/${member}`).send({ monthly_limit: 10 }).expect(200);
  return { id, member };
}

const spendAsMember = ({ id, member }: { id: string; member: string }) =>
  harness.ledger().api.post(`/v1/accounts/${id}/consumptions`).send({ amount: 1, member }).expect(201);

describe('a cluster under load', () => {
  it("writes a group on its worker, in one phase, and leaves the coordinator's writers idle", async () => {
    const pool = await openPool();
    const since = (await on(coordinator, 'SELECT now()'))[0].now;
    await harness.carryOn(300);
    await spendAsMember(pool);
    const writers = `SELECT 1 FROM pg_stat_activity WHERE application_name = 'credit-ledger writes' AND query_start > $1`;
    expect(await on(first, writers, [since])).not.toEqual([]);
    expect(await on(second, writers, [since])).not.toEqual([]);
    expect(await on(coordinator, writers, [since])).toEqual([]);
    // A node that commits in two phases notes each such commit here.
    for (const worker of [first, second]) expect(await on(worker, 'TABLE pg_dist_transaction')).toEqual([]);
  });

  it("answers 503 for a dead worker's accounts, and goes on writing and sealing the others'", async () => {
    const [[lost], [safe]] = [await accountsOn(first), await accountsOn(second)];
    let pool = await openPool();
    while ((await accountsOn(second, [pool.id])).length === 0) pool = await openPool();
    await first.kill();
    try {
      await topUp(lost!).expect(problem(503, 'unavailable'));
      await harness.ledger().api.get(`/v1/accounts/${lost}/balance`).expect(problem(503, 'unavailable'));
      const { body: entry } = await topUp(safe!).expect(201);
      await harness.ledger().api.get(`/v1/accounts/${safe}/entries/${entry.id}`).expect(200);
      await harness.ledger().api.get(`/v1/accounts/${safe}/balance`).expect(200);
      await spendAsMember(pool);
      await harness.ledger().api.get('/health/ready').expect(200);

      const [{ version }] = await on(second, 'SELECT version FROM events WHERE account_id = $1 AND id = $2', [
        safe,
        entry.id,
      ]);
      const sealed = 'SELECT 1 FROM positions WHERE account_id = $1 AND version = $2';
      await patiently(async () => expect(await on(coordinator, sealed, [safe, version])).toHaveLength(1));
    } finally {
      await first.start();
    }
    await patiently(() => topUp(lost!).expect(201));
  });

  it('replays what a worker had committed at kill -9', () => harness.strike(killWorker));

  it('finishes what the coordinator had committed at kill -9', () => harness.strike(killCoordinatorAfterItsCommit));

  it('undoes what the coordinator had only prepared at kill -9', () => harness.strike(killCoordinatorBeforeItsCommit));

  it('verifies and rebuilds, though no snapshot spans nodes', () =>
    whileOpening(async () => {
      for (const command of ['verify', 'rebuild', 'verify']) {
        expect(await harness.ledger().cli([command])).toMatchObject({ code: 0, stderr: '' });
      }
    }));

  it('takes on a worker, and moves shards to it', async () => {
    await harness.strike(
      fault('a worker is added', async () => {
        await on(coordinator, `SELECT citus_add_node('127.0.0.1', $1)`, [spare.port]);
        const rebalance = `SELECT citus_rebalance_start(rebalance_strategy => 'by_shard_count', shard_transfer_mode => 'force_logical')`;
        await on(coordinator, rebalance);
        await on(coordinator, 'SELECT citus_rebalance_wait()');
      }),
    );
    expect(await on(coordinator, 'SELECT state FROM citus_rebalance_status()')).toEqual([{ state: 'finished' }]);
    expect(await accountsOn(spare)).not.toEqual([]);
    const writers = `SELECT 1 FROM pg_stat_activity WHERE application_name = 'credit-ledger writes'`;
    await patiently(async () => expect(await on(spare, writers)).not.toEqual([]));
  });

  it('has stored exactly what it acknowledged', () => harness.reckon());
});
