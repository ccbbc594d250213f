import type { ReactNode } from 'react';
import { AccountName, accountPath } from '../accounts/account-link';
import type { Spender } from '../api/api';
import { pagesOf } from '../csv/collect';
import { DownloadCsv } from '../csv/download-csv';
import { daysLabel } from '../format/days';
import { grouped } from '../format/figures';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import { Muted, Share } from '../ui/values';
import { type Range, searchOf } from '../usage/range';
import { useSeries } from '../usage/series';

export function TopSpenders({ range }: { range: Range }): ReactNode {
  const { api, today } = useSession();
  const { days } = range;
  const total = useSeries(days).data?.total.consumed;
  const href = ({ account_id }: Spender): string => accountPath(account_id) + searchOf(range);

  const download = (
    <DownloadCsv<Spender>
      file={`spenders-${days.from ?? 'start'}-to-${days.to ?? today}`}
      fetchPage={pagesOf((paging) => api.rollup({ ...days, ...paging }))}
      columns={{
        account_id: (row) => row.account_id,
        external_id: (row) => row.external_id,
        name: (row) => row.name,
        email: (row) => row.email,
        consumed: (row) => row.consumed,
        refunded: (row) => row.refunded,
        event_count: (row) => row.event_count,
      }}
    />
  );

  return (
    <Card title="Top spenders" note={daysLabel(days)} tools={download}>
      <PagedTable
        name="spenders"
        label="Top spenders"
        pageSize={10}
        read={(paging) => api.rollup({ ...days, ...paging })}
        rowKey={(row) => row.account_id}
        href={href}
        empty={<Empty title="Nobody spent credits in this range" />}
        columns={[
          {
            title: 'Account',
            kind: 'main',
            cell: (row) => <AccountName account={{ ...row, id: row.account_id }} to={href(row)} />,
          },
          { title: 'Consumptions', kind: 'figure', minor: true, cell: (row) => grouped(row.event_count) },
          {
            title: 'Refunded',
            kind: 'figure',
            minor: true,
            cell: (row) => (row.refunded ? grouped(row.refunded) : <Muted />),
          },
          { title: 'Credits', kind: 'figure', cell: (row) => <strong>{grouped(row.consumed)}</strong> },
          {
            title: 'Share',
            kind: 'figure',
            minor: true,
            cell: (row) => total !== undefined && <Share part={row.consumed} whole={total} />,
          },
        ]}
      />
    </Card>
  );
}
