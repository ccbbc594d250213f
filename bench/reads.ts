import type { Connection } from './connection';
import { anyAccount, BUSY } from './data';
import { type Figures, SECONDS } from './measure';
import { latency, row, times } from './report';
import type { Service } from './service';

export const ROLLUP = "Recoup's monthly rollup";

/** One caller, with a write before each read so that nothing could be answered from a cache. */
export async function measureReads(service: Service): Promise<Map<string, Figures>> {
  await service.sealed();
  await service.vacuum();
  const history = `/v1/credits/history?account_id=${BUSY}`;
  const { total } = await service.json<{ total: number }>({ method: 'GET', path: history });
  const { position } = await service.json<{ position: number }>({ method: 'GET', path: '/v1/journal/checkpoint' });

  const paths = {
    [ROLLUP]: '/api/admins/credits/rollup?period=monthly',
    'the native rollup': '/v1/reports/rollup',
    balance: `/v1/accounts/${BUSY}/balance`,
    'the last page of a history': `${history}&offset=${total - 50}`,
    'usage by day, all accounts': '/v1/reports/usage?group_by=day',
    'usage by day, one organization': `/v1/credits/usage?account_id=${BUSY}&group_by=day`,
    'the summary': `/v1/credits/summary?account_id=${BUSY}`,
    'a journal page': `/v1/journal?after=${position - 1_000}`,
  };
  const figures = new Map<string, Figures>();
  for (const [work, path] of Object.entries(paths)) {
    const before = (on: Connection): Promise<number> => service.consume(on, anyAccount());
    const call = (on: Connection): Promise<number> => on.send({ method: 'GET', path }).then(() => 1);
    figures.set(work, await service.measure(1, { before, call }, SECONDS / 5));
  }
  return figures;
}

export function compareReads(small: Map<string, Figures>, large: Map<string, Figures>, baseline: Figures): void {
  for (const [work, after] of large) {
    const before = small.get(work)?.p50 ?? NaN;
    const measured = `p50 ${before.toFixed(1)} ms, then ${latency(after)}`;
    row(work, measured, times(after.p50 / before), 'at most 2x', after.p50 <= 2 * before);
  }
  const speed = baseline.p50 / (large.get(ROLLUP)?.p50 ?? NaN);
  row(
    `${ROLLUP} at 1M, against the baseline's`,
    `the baseline: ${latency(baseline)}`,
    times(speed),
    '10x as fast',
    speed >= 10,
  );
}
