// Each fault is aimed at a transaction in flight, and proves by what became of that transaction that it struck.
import { randomUUID } from 'node:crypto';
import { send } from '../support';
import { type Fault, type Harness, RARITY } from './harness';
import { patiently } from './patience';
import type { Moment } from './rig/proxy';
import type { Replica } from './rig/replica';
import { CALLERS } from './traffic/accounts';

/** The statement's text, or the name that it was prepared under. */
const WRITING = /(INSERT INTO events|statement_\d+).*key-\d/s;
const SEALING = /INSERT INTO positions/;

/** Stops a transaction that writes callers' commands, and tells their idempotency keys. */
export async function catchWrite({ proxy }: Replica, moment: Moment) {
  const caught = await proxy.catchCommit(moment, WRITING);
  const written = caught.sent.slice(caught.sent.search(WRITING));
  return { ...caught, keys: [...new Set(written.match(/key-\d+/g))] };
}

/** They were committed unheard, so only a replay can have answered them. */
export async function expectReplayed(harness: Harness, keys: string[]): Promise<void> {
  expect(await harness.outcomesOf(keys)).toMatchObject(keys.map(() => ({ accepted: true, replayed: true })));
}

/** They were rolled back, so their retries were decided afresh. */
export async function expectDecidedAfresh(harness: Harness, keys: string[]): Promise<void> {
  expect(await harness.outcomesOf(keys)).toMatchObject(keys.map(() => ({ replayed: false })));
}

const EXPECT_AT = { before: expectDecidedAfresh, after: expectReplayed };

export const cutConnection = (moment: Moment): Fault => ({
  name: `connection cut ${moment} commit`,
  rarity: RARITY.quick,
  async strike(harness) {
    const { keys, cut } = await catchWrite(harness.replicas[0], moment);
    cut();
    await EXPECT_AT[moment](harness, keys);
  },
});

export const killWriter = (moment: Moment): Fault => ({
  name: `kill -9 ${moment} commit`,
  rarity: RARITY.restart,
  async strike(harness) {
    const [replica] = harness.replicas;
    const { keys, cut } = await catchWrite(replica, moment);
    await replica.stop('SIGKILL');
    cut();
    await Promise.all([EXPECT_AT[moment](harness, keys), replica.start()]);
  },
});

async function expectSealingToGoOn(harness: Harness): Promise<void> {
  const [{ events }] = await harness.ledger().sql('SELECT count(*)::int AS events FROM events');
  await patiently(() => expect(harness.traffic.followed.length).toBeGreaterThanOrEqual(events));
}

export const killSealer: Fault = {
  name: 'kill -9 of the sealer',
  rarity: RARITY.restart,
  async strike(harness) {
    const [, replica] = harness.replicas;
    const { cut } = await replica.proxy.catchCommit('before', SEALING);
    await replica.stop('SIGKILL');
    cut();
    await expectSealingToGoOn(harness);
    await replica.start();
  },
};

export const terminate: Fault = {
  name: 'SIGTERM',
  rarity: RARITY.restart,
  async strike(harness) {
    const [replica] = harness.replicas;
    const { url } = replica.server!;
    const { keys, release } = await catchWrite(replica, 'before');
    const stopped = replica.stop('SIGTERM');
    await patiently(() => expect(send(url, { method: 'GET', path: '/health/live' })).rejects.toThrow());
    release();

    expect(await stopped).toMatchObject({ code: 0 });
    expect(await harness.outcomesOf(keys)).toMatchObject(keys.map(() => ({ accepted: true, replayed: false })));
    await replica.start();
  },
};

export const hangDatabase: Fault = {
  name: 'database hangs',
  rarity: RARITY.slow,
  async strike({ replicas, traffic }) {
    const before = traffic.counts.unavailable;
    for (const { proxy } of replicas) proxy.hang();
    try {
      const health = (path: string) =>
        Promise.all(replicas.map(({ server }) => send(server!.url, { method: 'GET', path })));
      expect(await health('/health/ready')).toMatchObject([{ status: 503 }, { status: 503 }]);
      expect(await health('/health/live')).toMatchObject([{ status: 200 }, { status: 200 }]);
      await patiently(() => expect(traffic.counts.unavailable).toBeGreaterThan(before + 2 * CALLERS));
    } finally {
      for (const { proxy } of replicas) proxy.resume();
    }
  },
};

/** PostgreSQL is never told that these two transactions are dead, and has to take their locks back itself. */
export const strandLocks: Fault = {
  name: 'stranded locks',
  rarity: RARITY.slow,
  async strike(harness) {
    const [writer, sealer] = harness.replicas;
    const sealing = await sealer.proxy.catchCommit('before', SEALING);
    const writing = await catchWrite(writer, 'before');
    await expectDecidedAfresh(harness, writing.keys);
    await expectSealingToGoOn(harness);
    // The two COMMITs arrive after all, far too late.
    writing.release();
    sealing.release();
  },
};

export const turnClockBack: Fault = {
  name: 'clock goes back',
  rarity: RARITY.quick,
  async strike({ ledger, accounts, carryOn }) {
    const [{ stopped_at }] = await ledger().sql(
      `UPDATE ledger SET stopped_at = date_trunc('second', now()) - interval '10 seconds' RETURNING stopped_at`,
    );
    await carryOn();
    const { body } = await ledger()
      .api.post(`/v1/accounts/${accounts.pool}/topups`)
      .set('Idempotency-Key', `back-${randomUUID()}`)
      .send({ amount: 1 })
      .expect(201);
    expect((await ledger().api.get('/v1/clock')).body.now).toBe(stopped_at.toISOString());
    expect(Date.parse(body.recorded_at)).toBeGreaterThan(stopped_at.getTime());
    await ledger().sql('UPDATE ledger SET stopped_at = NULL');
  },
};
