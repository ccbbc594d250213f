import type { Baseline } from './baseline';
import type { Connection } from './connection';
import { anyAccount, anyBatch, BUSY, open, openOrganization, pick } from './data';
import { type Figures, SECONDS, TURN_SECONDS } from './measure';
import { latency, row, spread, throughput, times, whole } from './report';
import type { Service } from './service';
import { inTurns, type Side } from './turns';

interface Load {
  readonly work: string;
  readonly on: (service: Service) => Side;
}

export function load(
  work: string,
  connections: number,
  call: (service: Service, on: Connection) => Promise<number>,
): Load {
  const on = (service: Service) => async (): Promise<Figures> => {
    const figures = await service.measure(connections, { call: (over) => call(service, over) }, TURN_SECONDS);
    await service.sealed();
    return figures;
  };
  return { work, on };
}

/** How many accounts the write loads are spread over. */
export const WRITTEN = 2_000;
const CALLERS = 64;
const many = (): string => anyAccount(WRITTEN);
const one = (): string => 'account-0';

export const LOADS = {
  singles: load('64 callers over 2,000 accounts', CALLERS, (to, on) => to.consume(on, many())),
  oneAccount: load('64 callers on one account', CALLERS, (to, on) => to.consume(on, one())),
  batches: load('batches of 500, from 4 callers', 4, (to, on) => to.consumeAll(on, anyBatch({ amount: 3 }, WRITTEN))),
  alone: load('one caller alone', 1, (to, on) => to.consume(on, many())),
  held: load('one caller alone, a hold and its capture', 1, (to, on) => to.holdAndCapture(on, many())),
};

const PRICED = load('priced batches, against plain ones', 4, (to, on) => {
  const counts = { input_tokens: 1_000 + pick(9_000), output_tokens: pick(1_000) };
  return to.consumeAll(on, anyBatch({ price: 'chat', ...counts }, WRITTEN));
});

const TABLES = `SELECT sum(pg_total_relation_size(relid)) FROM pg_stat_user_tables`;

export async function measureWrites(service: Service, baseline: Baseline): Promise<void> {
  const [bytesBefore, countBefore] = [await service.figure(TABLES), service.acknowledged];
  const against = async ({ work, on }: Load, theirs: Side, least?: number): Promise<void> => {
    const found = await inTurns(on(service), theirs);
    const measured = `${throughput(found.ours)}, against ${whole(found.theirs.perSecond)}`;
    if (least) row(work, measured, spread(found), `${least}x`, found.ratio >= least);
    else row(work, measured, spread(found));
  };

  const rival = await baseline.rival();
  try {
    await against(LOADS.singles, rival.consumptions(CALLERS, many), 1);
    await against(LOADS.oneAccount, rival.consumptions(CALLERS, one), 3);
    // The rival has neither batches nor holds, so those stand against its single consumptions.
    await against(LOADS.batches, rival.consumptions(CALLERS, many), 2);
    await against(LOADS.alone, rival.consumptions(1, many), 0.4);
    const bytes = ((await service.figure(TABLES)) - bytesBefore) / (service.acknowledged - countBefore);
    await against(LOADS.held, rival.consumptions(1, many));
    await rival.checkStored();
    row('disk for a consumption, indexes included', `${whole(bytes)} bytes`, '', 'under 1,000', bytes < 1000);
  } finally {
    await rival.stop();
  }

  for (const [work, wallets, clients] of [
    ['over 2,000 accounts', WRITTEN, [4, 16, 64]],
    ['on one account', 1, [1, 4, 16]],
    ['one client alone', WRITTEN, [1]],
  ] as const) {
    row(`the limit: pgbench with no HTTP, ${work}`, `${whole(await baseline.limit(wallets, clients))} a second`);
  }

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
