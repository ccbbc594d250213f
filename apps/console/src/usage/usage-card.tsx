import { lazy, type ReactNode, Suspense } from 'react';
import { daysLabel } from '../format/days';
import { counted, grouped } from '../format/figures';
import { Card } from '../ui/page';
import { Empty, Loaded, Skeleton } from '../ui/states';
import { RangePicker } from './range-picker';
import { type UsageFilter, useSeries } from './series';

// The chart library is half of the console's code, so the rest does not wait for it.
const UsageChart = lazy(() => import('./usage-chart'));

export function UsageCard({ filter }: { filter: UsageFilter }): ReactNode {
  const query = useSeries(filter);
  return (
    <Card title="Usage" note={daysLabel(filter)} tools={<RangePicker />}>
      <div className="usage">
        <Loaded query={query} rows={6}>
          {(series) =>
            series.events === 0n ? (
              <Empty title="No usage in this range">Choose a longer range to look further back.</Empty>
            ) : (
              <>
                <p className="usage-total">
                  <strong>{grouped(series.consumed)}</strong> credits in {counted(series.events, 'consumption')}, by{' '}
                  {series.grain}
                </p>
                <div className="chart">
                  <Suspense fallback={<Skeleton rows={5} />}>
                    <UsageChart series={series} />
                  </Suspense>
                </div>
              </>
            )
          }
        </Loaded>
      </div>
    </Card>
  );
}
