import type { ReactNode } from 'react';
import type { UsageRow } from '../api/api';
import { daysLabel } from '../format/days';
import { grouped } from '../format/figures';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Card } from '../ui/page';
import { Empty, Loaded } from '../ui/states';
import type { Column } from '../ui/table';
import { Muted, Share, Text } from '../ui/values';
import { type Detail, DETAILS, sizeOf, written } from './details';
import { type Grouping, nameOf, titleOf } from './grouping';
import { type Series, type UsageFilter, useSeries } from './series';

export function BreakdownCard({ by, filter }: { by: Grouping; filter: UsageFilter }): ReactNode {
  return (
    <Card title={`By ${by}`} note={daysLabel(filter)}>
      <Loaded query={useSeries(filter)} rows={6}>
        {(series) => <Breakdown name={by} label={`Usage by ${by}`} by={by} filter={filter} series={series} />}
      </Loaded>
    </Card>
  );
}

interface BreakdownProps {
  name: string;
  label: string;
  by: Grouping;
  filter: UsageFilter;
  series: Series;
  details?: readonly Detail[];
}

export function Breakdown({ name, label, by, filter, series, details = [] }: BreakdownProps): ReactNode {
  const { api } = useSession();
  return (
    <PagedTable
      name={name}
      label={label}
      pageSize={8}
      read={(paging) => api.usage({ ...filter, ...paging, group_by: by, order: series.order })}
      rowKey={({ key }) => JSON.stringify(key)}
      empty={<Empty title="No usage in this range" />}
      columns={[
        {
          title: titleOf(by),
          kind: 'main',
          cell: ({ key }) => (key === null ? <Muted>No {nameOf(by)}</Muted> : <Text of={key} />),
        },
        { title: 'Credits', kind: 'figure', cell: ({ consumed }) => grouped(consumed) },
        ...details.map((detail): Column<UsageRow> => ({
          title: DETAILS[detail],
          kind: 'figure',
          minor: true,
          cell: (row) => written(row, detail) ?? <Muted />,
        })),
        { title: 'Share', kind: 'figure', cell: (row) => <Share part={sizeOf(row)} whole={sizeOf(series.total)} /> },
      ]}
    />
  );
}
