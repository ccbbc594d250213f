import type { ReactNode } from 'react';
import { daysLabel } from '../format/days';
import { grouped } from '../format/figures';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import { Muted, Share, Text } from '../ui/values';
import { type UsageFilter, useSeries } from './series';

const TITLES = { model: 'Model', agent: 'Agent', price: 'Price' };

export function BreakdownCard({ by, filter }: { by: keyof typeof TITLES; filter: UsageFilter }): ReactNode {
  const { api } = useSession();
  const total = useSeries(filter).data?.consumed;
  return (
    <Card title={`By ${by}`} note={daysLabel(filter)}>
      <PagedTable
        name={by}
        label={`Usage by ${by}`}
        pageSize={8}
        read={(paging) => api.usage({ ...filter, ...paging, group_by: by })}
        rowKey={({ key }) => JSON.stringify(key)}
        empty={<Empty title="No usage in this range" />}
        columns={[
          {
            title: TITLES[by],
            kind: 'main',
            cell: ({ key }) => (key === null ? <Muted>No {by}</Muted> : <Text of={key} />),
          },
          { title: 'Credits', kind: 'figure', cell: ({ consumed }) => grouped(consumed) },
          {
            title: 'Share',
            kind: 'figure',
            cell: ({ consumed }) => total !== undefined && <Share part={consumed} whole={total} />,
          },
        ]}
      />
    </Card>
  );
}
