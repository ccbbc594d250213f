import type { ReactNode } from 'react';
import { AccountLink } from '../accounts/account-link';
import type { Page, Paging, Read, RevenueRow } from '../api/api';
import { pagesOf } from '../csv/collect';
import { DownloadCsv } from '../csv/download-csv';
import { type Day, lastOfMonth, monthLabel } from '../format/days';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import { CSV_FIGURES, figureColumns } from './columns';

export function MonthAccounts({ month }: { month: Day }): ReactNode {
  const { api } = useSession();
  const read = (paging: Paging): Read<Page<RevenueRow>> =>
    api.revenueByAccount({ from: month, to: lastOfMonth(month), ...paging });
  return (
    <Card
      title={`Accounts in ${monthLabel(month)}`}
      note="A row for each account and currency. Pick another month in the roll-forward."
      tools={
        <DownloadCsv<RevenueRow>
          file={`revenue-accounts-${month.slice(0, 7)}`}
          columns={{ account_id: (row) => row.key, ...CSV_FIGURES }}
          fetchPage={pagesOf(read)}
        />
      }
    >
      <PagedTable
        name="accounts"
        label="Revenue by account"
        pageSize={20}
        read={read}
        rowKey={({ key, currency }) => `${key} ${currency}`}
        empty={<Empty title="No account had paid credits in this month" />}
        columns={[
          {
            title: 'Account',
            cell: ({ key }) => (
              <span className="clipped">
                <AccountLink id={key} />
              </span>
            ),
          },
          { title: 'Currency', cell: ({ currency }) => currency },
          ...figureColumns(),
        ]}
      />
    </Card>
  );
}
