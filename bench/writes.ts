import type { Baseline } from './baseline';
import type { Connection } from './connection';
import { ACCOUNTS, anyAccount, anyBatch, BUSY, open, openOrganization, pick } from './data';
import { type Figures, SECONDS, TURN_SECONDS } from './measure';
import { latency, row, spread, throughput, times, whole } from './report';
import type { Service } from './service';
import { inTurns, type Side } from './turns';

interface Load {
  readonly work: string;
  readonly on: (service: Service) => Side;
}

function load(work: string, connections: number, call: (service: Service, on: Connection) => Promise<number>): Load {
  const on = (service: Service) => async (): Promise<Figures> => {
    const figures = await service.measure(connections, { call: (over) => call(service, over) }, TURN_SECONDS);
    await service.sealed();
    return figures;
  };
  return { work, on };
}

export const LOADS = {
  singles: load('single consumptions, 64 connections, 10,000 accounts', 64, (to, on) => to.consume(on, anyAccount())),
  oneAccount: load('the same on one account', 64, (to, on) => to.consume(on, 'account-0')),
  batches: load('batches of 500, 4 connections, 10,000 accounts', 4, (to, on) => to.consumeAll(on, anyBatch())),
};

const PRICED = load('priced batches, against plain ones', 4, (to, on) =>
  to.consumeAll(on, anyBatch({ price: 'chat', input_tokens: 1_000 + pick(9_000), output_tokens: pick(1_000) })),
);

const TABLES = `SELECT sum(pg_total_relation_size(relid)) FROM pg_stat_user_tables`;

export async function measureWrites(service: Service, baseline: Baseline): Promise<void> {
  const [bytesBefore, countBefore] = [await service.figure(TABLES), service.acknowledged];
  const against = async ({ work, on }: Load, theirs: Side, least: number, p99 = Infinity): Promise<void> => {
    const found = await inTurns(on(service), theirs);
    const measured = `${throughput(found.ours)}, against ${whole(found.theirs.perSecond)}`;
    const target = `${least}x${p99 < Infinity ? `, p99 under ${p99} ms` : ''}`;
    row(work, measured, spread(found), target, found.ratio >= least && found.ours.p99 < p99);
  };

  const manyWallets = await baseline.consumptions(ACCOUNTS);
  await against(LOADS.singles, manyWallets, 0.8, 50);
  await against(LOADS.oneAccount, await baseline.consumptions(1), 2.5);
  await against(LOADS.batches, manyWallets, 2.5);

  const alone = await service.measure(1, { call: (on) => service.consume(on, anyAccount()) }, SECONDS / 2);
  row('one caller alone', throughput(alone), '', 'p50 under 3 ms', alone.p50 < 3);

  await service.sealed();
  const bytes = ((await service.figure(TABLES)) - bytesBefore) / (service.acknowledged - countBefore);
  row('disk for a consumption, indexes included', `${whole(bytes)} bytes`, '', 'under 1,000', bytes < 1000);

  const rates = { input_tokens: { credits: 300, per: 1e6 }, output_tokens: { credits: 1_500, per: 1e6 } };
  await service.json({ method: 'PUT', path: '/v1/prices/chat', body: { rates } });
  await against(PRICED, LOADS.batches.on(service), 0.8);
}

/** One caller's consumptions on accounts that carry a lot, each against a new account. */
export async function measureHeavyAccounts(service: Service): Promise<void> {
  await service.repeat(3, 1, (on, n) => open(on, ['new', 'grants', 'holds'][n] ?? ''));
  await openOrganization(service, 'members', 5_000);
  const post = (path: string, body: object): Promise<void> =>
    service.repeat(1_000, 16, (on) => on.send({ method: 'POST', path: `/v1/accounts/${path}`, body }));
  await post('grants/topups', { amount: 1e6, priority: 10, expires_at: new Date(Date.now() + 864e5).toISOString() });
  await post('holds/holds', { amount: 10 });

  const alone = (call: (on: Connection) => Promise<number>): Promise<Figures> =>
    service.measure(1, { call }, SECONDS / 3);
  const fresh = await alone((on) => service.consume(on, 'new'));
  row('a new account', latency(fresh));
  for (const [work, call] of [
    ['100,000 entries', (on) => service.consume(on, BUSY)],
    ['5,000 members', (on) => service.consume(on, 'members', { member: `account-${pick(5_000)}` })],
    ['1,000 live grants', (on) => service.consume(on, 'grants')],
    ['1,000 open holds', (on) => service.consume(on, 'holds')],
  ] satisfies [string, (on: Connection) => Promise<number>][]) {
    const heavy = await alone(call);
    row(work, latency(heavy), times(heavy.p50 / fresh.p50), 'at most 2x', heavy.p50 <= 2 * fresh.p50);
  }
}
