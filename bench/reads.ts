import type { Connection } from './connection';
import { anyAccount, BUSY } from './data';
import { type Figures, SECONDS } from './measure';
import { latency, row, spread, times } from './report';
import type { Service } from './service';
import { byLatency, inTurns, type Side } from './turns';

export const ROLLUP = "Recoup's monthly rollup";
export const ROLLUP_PATH = '/api/admins/credits/rollup?period=monthly';

export type Reads = Map<string, Figures>;

type Path = string | (() => string);

/** One caller, with a write before each read so that nothing could be answered from a cache. */
function measurePath(service: Service, path: Path): Promise<Figures> {
  const before = (on: Connection): Promise<number> => service.consume(on, anyAccount());
  const call = (on: Connection): Promise<number> =>
    on.send({ method: 'GET', path: typeof path === 'string' ? path : path() }).then(() => 1);
  return service.measure(1, { before, call }, SECONDS / 5);
}

export async function measurePaths(service: Service, paths: Record<string, Path>): Promise<Reads> {
  await service.sealed();
  await service.vacuum();
  const figures: Reads = new Map();
  for (const [work, path] of Object.entries(paths)) figures.set(work, await measurePath(service, path));
  return figures;
}

export async function measureReads(service: Service): Promise<Reads> {
  await service.sealed();
  const history = `/v1/credits/history?account_id=${BUSY}`;
  const { total } = await service.json<{ total: number }>({ method: 'GET', path: history });
  const { position } = await service.json<{ position: number }>({ method: 'GET', path: '/v1/journal/checkpoint' });
  return measurePaths(service, {
    [ROLLUP]: ROLLUP_PATH,
    'the native rollup': '/v1/reports/rollup',
    balance: `/v1/accounts/${BUSY}/balance`,
    'a statement': `/v1/accounts/${BUSY}/statement?from=2000-01-01&to=2999-12-31`,
    'the last page of a history': `${history}&offset=${total - 50}`,
    'usage by day, all accounts': '/v1/reports/usage?group_by=day',
    'usage by day, one organization': `/v1/credits/usage?account_id=${BUSY}&group_by=day`,
    'the summary': `/v1/credits/summary?account_id=${BUSY}`,
    'revenue by month': '/v1/reports/revenue?group_by=month',
    'a journal page': `/v1/journal?after=${position - 1_000}`,
  });
}

export function compareReads(small: Reads, large: Reads): void {
  for (const [work, after] of large) {
    const before = small.get(work)?.p50 ?? NaN;
    const measured = `p50 ${before.toFixed(1)} ms, then ${latency(after)}`;
    row(work, measured, times(after.p50 / before), 'at most 2x', after.p50 <= 2 * before);
  }
}

export async function compareRollup(service: Service, baseline: Side): Promise<void> {
  const found = await inTurns(() => measurePath(service, ROLLUP_PATH), baseline, byLatency);
  const measured = `p50 ${found.ours.p50.toFixed(1)} ms, against ${found.theirs.p50.toFixed(1)}`;
  row(`${ROLLUP} at 1M, against the baseline's`, measured, spread(found), '12x as fast', found.ratio >= 12);
}
