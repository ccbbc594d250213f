import { send } from '../support';
import { catchWrite, expectDecidedAfresh, expectReplayed } from './faults';
import { type Fault, type Harness, RARITY } from './harness';
import { patiently } from './patience';
import type { Pair } from './rig/pair';
import type { Postgres } from './rig/postgres';

async function countStored(postgres: Postgres, keys: string[]): Promise<number> {
  return (await postgres.sql(`SELECT FROM events WHERE idempotency_key = ANY ('{${keys}}')`)).length;
}

async function expectUnavailability({ traffic }: Harness): Promise<void> {
  const before = traffic.counts.unavailable;
  await patiently(() => expect(traffic.counts.unavailable).toBeGreaterThan(before + 100));
}

/** Leaves a commit on the primary alone, and cancels the waits of its retries too. None may be acknowledged. */
async function cancelCommit({ replicas, traffic }: Harness, { primary, standby }: Pair): Promise<string[]> {
  const { keys, release } = await catchWrite(replicas[0], 'before');
  await standby.leave();
  const sent = (key: string) => traffic.attempts.get(key) ?? Infinity;
  const goals = keys.map((key) => sent(key) + 2);
  release();
  await patiently(async () => {
    await primary.cancelWaitingCommits();
    expect(keys.filter((key, index) => sent(key) < goals[index]!)).toHaveLength(0);
  });

  expect(keys.filter((key) => traffic.outcomes.has(key))).toEqual([]);
  expect([await countStored(primary, keys), await countStored(standby, keys)]).toEqual([keys.length, 0]);
  return keys;
}

/** The address moves first, so for a while the servers reach a database that is still a standby. */
async function replacePrimary(harness: Harness, pair: Pair, onceDead = () => {}): Promise<void> {
  for (const { proxy } of harness.replicas) proxy.moveTo(undefined);
  await pair.primary.kill();
  onceDead();
  for (const { proxy } of harness.replicas) proxy.moveTo(pair.standby.url);
  await expectUnavailability(harness);
  await pair.promote();
}

export const visitStandby = (pair: Pair): Fault => ({
  name: 'address leads to a stale standby',
  rarity: RARITY.quick,
  async strike(harness) {
    const { replicas } = harness;
    await pair.standby.pauseReplay();
    await harness.carryOn();
    for (const { proxy } of replicas) {
      proxy.moveTo(pair.standby.url);
      proxy.cutAll();
    }
    await patiently(async () => {
      for (const { server } of replicas) {
        expect((await send(server!.url, { method: 'GET', path: '/health/ready' })).body.detail).toContain('standby');
      }
    });
    await expectUnavailability(harness);
    for (const { proxy } of replicas) proxy.moveTo(pair.primary.url);
    // A connection that stayed on the standby would now read stale balances.
    await harness.carryOn();
    await pair.standby.resumeReplay();
  },
});

export const cancelAndRejoin = (pair: Pair): Fault => ({
  name: 'cancelled commit',
  rarity: RARITY.quick,
  async strike(harness) {
    const keys = await cancelCommit(harness, pair);
    await pair.standby.rejoin();
    await expectReplayed(harness, keys);
  },
});

export const cancelAndFailOver = (pair: Pair): Fault => ({
  name: 'cancelled commit, then failover',
  rarity: RARITY.slow,
  async strike(harness) {
    const keys = await cancelCommit(harness, pair);
    await replacePrimary(harness, pair);
    await expectDecidedAfresh(harness, keys);
    await pair.addStandby();
  },
});

export const loseStandby = (pair: Pair): Fault => ({
  name: 'standby away',
  rarity: RARITY.slow,
  async strike(harness) {
    const { keys, release } = await catchWrite(harness.replicas[0], 'before');
    await pair.standby.leave();
    const sent = harness.traffic.attempts.get(keys[0]!)!;
    release();
    await patiently(() => expect(harness.traffic.attempts.get(keys[0]!)).toBeGreaterThan(sent));
    expect(await countStored(pair.primary, keys)).toBe(0);
    await pair.standby.rejoin();
    await expectReplayed(harness, keys);
  },
});

export const failOver = (pair: Pair): Fault => ({
  name: 'failover',
  rarity: RARITY.slow,
  async strike(harness) {
    const committed = await catchWrite(harness.replicas[0], 'after');
    const uncommitted = await catchWrite(harness.replicas[1], 'before');
    await replacePrimary(harness, pair, () => [committed, uncommitted].forEach(({ cut }) => cut()));
    await expectReplayed(harness, committed.keys);
    await expectDecidedAfresh(harness, uncommitted.keys);
    await pair.addStandby();
  },
});
