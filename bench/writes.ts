import type { Connection } from './connection';
import { anyAccount, anyBatch, BUSY, open, openOrganization, pick } from './data';
import { type Figures, SECONDS } from './measure';
import { latency, row, throughput, times, whole } from './report';
import type { Service } from './service';

interface BaselineWrites {
  readonly spread: Figures;
  readonly oneWallet: Figures;
}

const TABLES = `SELECT sum(pg_total_relation_size(relid)) FROM pg_stat_user_tables`;

/** Returns how many entries a second batches wrote. */
export async function measureWrites(service: Service, baseline: BaselineWrites): Promise<number> {
  const [bytesBefore, countBefore] = [await service.figure(TABLES), service.acknowledged];
  const against = (work: string, ours: Figures, theirs: Figures, least: number, p99 = Infinity): void => {
    const ratio = ours.perSecond / theirs.perSecond;
    const target = `${least}x${p99 < Infinity ? `, p99 under ${p99} ms` : ''}`;
    row(work, throughput(ours), times(ratio), target, ratio >= least && ours.p99 < p99);
  };

  const spread = await service.measure(64, { call: (on) => service.consume(on, anyAccount()) });
  against('single consumptions, 64 connections, 10,000 accounts', spread, baseline.spread, 0.8, 50);

  const one = await service.measure(64, { call: (on) => service.consume(on, 'account-0') });
  against('the same on one account', one, baseline.oneWallet, 2.5);

  const batches = await service.measure(4, { call: (on) => service.consumeAll(on, anyBatch()) });
  against('batches of 500, 4 connections, 10,000 accounts', batches, baseline.spread, 2.5);
  await service.sealed();

  const alone = await service.measure(1, { call: (on) => service.consume(on, anyAccount()) }, SECONDS / 2);
  row('one caller alone', throughput(alone), '', 'p50 under 3 ms', alone.p50 < 3);

  await service.sealed();
  const bytes = ((await service.figure(TABLES)) - bytesBefore) / (service.acknowledged - countBefore);
  row('disk for a consumption, indexes included', `${whole(bytes)} bytes`, '', 'under 1,000', bytes < 1000);

  const rates = { input_tokens: { credits: 300, per: 1e6 }, output_tokens: { credits: 1_500, per: 1e6 } };
  await service.json({ method: 'PUT', path: '/v1/prices/chat', body: { rates } });
  const call = (on: Connection): Promise<number> =>
    service.consumeAll(on, anyBatch({ price: 'chat', input_tokens: 1_000 + pick(9_000), output_tokens: pick(1_000) }));
  against('priced batches, against plain ones', await service.measure(4, { call }), batches, 0.8);
  return batches.perSecond;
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
