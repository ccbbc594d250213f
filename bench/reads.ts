import type { Connection } from './connection';
import { anyAccount, BUSY } from './data';
import { type Figures, SECONDS } from './measure';
import { latency, row, times } from './report';
import type { Service } from './service';

export const ROLLUP = "Recoup's monthly rollup";

export type Reads = Map<string, Figures>;

/** One caller, with a write before each read so that nothing could be answered from a cache. */
export async function measurePaths(service: Service, paths: Record<string, string | (() => string)>): Promise<Reads> {
  await service.sealed();
  await service.vacuum();
  const figures: Reads = new Map();
  for (const [work, path] of Object.entries(paths)) {
    const before = (on: Connection): Promise<number> => service.consume(on, anyAccount());
    const call = (on: Connection): Promise<number> =>
      on.send({ method: 'GET', path: typeof path === 'string' ? path : path() }).then(() => 1);
    figures.set(work, await service.measure(1, { before, call }, SECONDS / 5));
  }
  return figures;
}

export async function measureReads(service: Service): Promise<Reads> {
  await service.sealed();
  const history = `/v1/credits/history?account_id=${BUSY}`;
  const { total } = await service.json<{ total: number }>({ method: 'GET', path: history });
  const { position } = await service.json<{ position: number }>({ method: 'GET', path: '/v1/journal/checkpoint' });
  return measurePaths(service, {
    [ROLLUP]: '/api/admins/credits/rollup?period=monthly',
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

export function compareRollup(ours: Reads, baseline: Figures): void {
  const speed = baseline.p50 / (ours.get(ROLLUP)?.p50 ?? NaN);
  const work = `${ROLLUP} at 1M, against the baseline's`;
  row(work, `the baseline: ${latency(baseline)}`, times(speed), '12x as fast', speed >= 12);
}
