import type { ReactNode } from 'react';
import { AccountName, ExternalId } from '../accounts/account-link';
import type { Page, Paging, Read, RevenueRow } from '../api/api';
import { pagesOf } from '../csv/collect';
import { DownloadCsv } from '../csv/download-csv';
import { type Day, lastOfMonth, monthLabel } from '../format/days';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import { CSV_FIGURES, figureColumns } from './columns';

export function MonthAccounts({ month, currency }: { month: Day; currency: string }): ReactNode {
  const { api } = useSession();
  const read = (paging: Paging): Read<Page<RevenueRow>> =>
    api.revenueByAccount({ from: month, to: lastOfMonth(month), currency, ...paging });
  return (
    <Card
      title={`Accounts in ${monthLabel(month)}`}
      note={`In ${currency}. Pick another month in the roll-forward.`}
      tools={
        <DownloadCsv<RevenueRow>
          file={`revenue-accounts-${currency}-${month.slice(0, 7)}`}
          columns={{
            account_id: (row) => row.key,
            external_id: (row) => row.external_id,
            name: (row) => row.name,
            ...CSV_FIGURES,
          }}
          fetchPage={pagesOf(read)}
        />
      }
    >
      <PagedTable
        name="accounts"
        label="Revenue by account"
        pageSize={20}
        read={read}
        rowKey={({ key }) => key}
        empty={<Empty title={`No account had credits paid in ${currency} in this month`} />}
        columns={[
          {
            title: 'Account',
            cell: (row) => (
              <span className="clipped">
                <AccountName account={{ ...row, id: row.key }} />
              </span>
            ),
          },
          {
            title: 'External ID',
            minor: true,
            cell: ({ external_id }) => <ExternalId of={external_id} />,
          },
          ...figureColumns(),
        ]}
      />
    </Card>
  );
}
