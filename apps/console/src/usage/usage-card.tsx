import { lazy, type ReactNode, Suspense } from 'react';
import { pagesOf } from '../csv/collect';
import { DownloadCsv } from '../csv/download-csv';
import { daysLabel } from '../format/days';
import { counted, grouped } from '../format/figures';
import { useSession } from '../session/session';
import { Card } from '../ui/page';
import { Empty, Loaded, Skeleton } from '../ui/states';
import { Text } from '../ui/values';
import { Breakdown } from './breakdown-card';
import { csvColumns, DETAILS, detailsOf, written } from './details';
import { GroupingPicker, useGrouping } from './grouping';
import { RangePicker } from './range-picker';
import { type Series, type UsageFilter, useSeries } from './series';

// The chart library is half of the console's code, so the rest does not wait for it.
const UsageChart = lazy(() => import('./usage-chart'));

export function UsageCard({ filter }: { filter: UsageFilter }): ReactNode {
  const { api, key } = useSession();
  const by = useGrouping();
  const query = useSeries(filter, by);
  const { grain = 'day', order, total } = query.data ?? {};
  const rows = by ?? grain;
  const file = [
    'usage',
    filter.account,
    'by',
    rows.replace(':', '-'),
    filter.from && `from-${filter.from}`,
    filter.to && `to-${filter.to}`,
  ];

  return (
    <Card title="Usage" note={daysLabel(filter)} tools={<RangePicker />}>
      {key.member_id === null && (
        <div className="filters tools">
          <GroupingPicker account={filter.account} />
          <DownloadCsv
            file={file.filter(Boolean).join('-')}
            columns={csvColumns(rows)}
            fetchPage={pagesOf((paging) => api.usage({ ...filter, ...paging, group_by: rows, order }))}
          />
        </div>
      )}
      <div className="usage">
        <Loaded query={query} rows={6}>
          {(series) =>
            series.total.event_count === 0n ? (
              <Empty title="No usage in this range">Choose a longer range to look further back.</Empty>
            ) : (
              <Drawn series={series} />
            )
          }
        </Loaded>
      </div>
      {by && query.data && total?.event_count ? (
        <Breakdown
          name="groups"
          label="Usage by group"
          by={by}
          filter={filter}
          series={query.data}
          details={detailsOf(total)}
        />
      ) : null}
    </Card>
  );
}

function Drawn({ series }: { series: Series }): ReactNode {
  const { total, grain, parts } = series;
  return (
    <>
      <p className="usage-total">
        <strong>{grouped(total.consumed)}</strong> credits in {counted(total.event_count, 'consumption')}, by {grain}
      </p>
      <ul className="usage-notes">
        {detailsOf(total).map((name) => (
          <li key={name}>
            {DETAILS[name]} <strong>{written(total, name)}</strong>
          </li>
        ))}
      </ul>
      <div className="chart">
        <Suspense fallback={<Skeleton rows={5} />}>
          <UsageChart series={series} />
        </Suspense>
      </div>
      {parts.length > 0 && (
        <ul className="usage-notes" aria-label="The chart's colours">
          {[...parts, undefined].map((part, place) => (
            <li key={place} className="clipped">
              <span className="swatch" style={{ background: part ? `var(--part-${place})` : 'var(--line-strong)' }} />
              {part ? <Text of={part.key} /> : 'The rest'}
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
