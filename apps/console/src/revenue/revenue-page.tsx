import { useQuery } from '@tanstack/react-query';
import { lazy, type ReactNode, Suspense } from 'react';
import { Link } from 'react-router';
import type { RevenueRow } from '../api/api';
import { DownloadCsv } from '../csv/download-csv';
import { type Day, firstOfMonth, monthLabel } from '../format/days';
import { moneyFigure } from '../format/money';
import { useFilters } from '../navigation/filters';
import { useSession } from '../session/session';
import { Card, PageHeader } from '../ui/page';
import { Empty, Loaded, Skeleton } from '../ui/states';
import { Table } from '../ui/table';
import { Badge, Stats } from '../ui/values';
import { CSV_FIGURES, figureColumns } from './columns';
import { MonthAccounts } from './month-accounts';
import { type RollForward, rollForward } from './roll-forward';

const RevenueChart = lazy(() => import('./revenue-chart'));

export function RevenuePage(): ReactNode {
  const query = useQuery(useSession().api.revenueByMonth());
  const first = query.isSuccess ? query.data[0] : undefined;
  if (query.isSuccess && first) return <Revenue report={query.data} firstCurrency={first.currency} />;
  return (
    <>
      <PageHeader title="Revenue" />
      <div className="card">
        <Loaded query={query} rows={6}>
          {() => <Empty title="Nothing has been paid yet">Revenue comes from top-ups that say what was paid.</Empty>}
        </Loaded>
      </div>
    </>
  );
}

function Revenue({ report, firstCurrency }: { report: readonly RevenueRow[]; firstCurrency: string }): ReactNode {
  const { today } = useSession();
  const filters = useFilters();
  const currencies = [...new Set(report.map(({ currency }) => currency))].sort();
  const currency = currencies.find((code) => code === filters.get('currency')) ?? firstCurrency;
  const years = [...new Set(report.filter((row) => row.currency === currency).map(({ key }) => key.slice(0, 4)))];
  const year = years.find((candidate) => candidate === filters.get('year'));
  const shown = rollForward(report, currency, today, year);
  const month = shown.months.find(({ key }) => key.slice(0, 7) === filters.get('month')) ?? shown.months.at(-1);
  const span = year ?? 'last 12 months';
  const unused = year && !today.startsWith(year) ? `unused at the end of ${year}` : 'paid for and not yet used';

  function href({ key }: RevenueRow): string {
    return `?${new URLSearchParams({ currency, ...(year && { year }), month: key.slice(0, 7) })}`;
  }

  return (
    <>
      <PageHeader title="Revenue">
        <select
          aria-label="Currency"
          value={currency}
          onChange={({ target }) => filters.set({ currency: target.value })}
        >
          {currencies.map((code) => (
            <option key={code}>{code}</option>
          ))}
        </select>
        <select aria-label="Months" value={year ?? ''} onChange={({ target }) => filters.set({ year: target.value })}>
          <option value="">Last 12 months</option>
          {years.toReversed().map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      </PageHeader>
      <section className="card" aria-label="Totals">
        <Stats
          write={(amount) => moneyFigure({ amount, currency })}
          stats={[
            { label: 'Deferred revenue', figure: shown.total.closing, note: `${currency} · ${unused}` },
            { label: 'Paid', figure: shown.total.paid, note: `${currency} · ${span}` },
            { label: 'Earned', figure: shown.total.earned, note: `${currency} · ${span}` },
            { label: 'Expired', figure: shown.total.expired, note: `${currency} · ${span}` },
          ]}
        />
      </section>
      <Card title="By month" note={`In ${currency}. The line is the deferred revenue at each month's end.`}>
        <div className="card-body">
          <div className="chart">
            <Suspense fallback={<Skeleton rows={5} />}>
              <RevenueChart of={shown} />
            </Suspense>
          </div>
        </div>
      </Card>
      <RollForwardCard
        of={shown}
        file={`revenue-${currency}-${year ?? `to-${today}`}`}
        picked={month?.key}
        href={href}
      />
      {month && <MonthAccounts month={month.key} currency={currency} />}
    </>
  );
}

interface RollForwardProps {
  of: RollForward;
  file: string;
  /** The month whose accounts are listed. */
  picked: Day | undefined;
  href: (month: RevenueRow) => string;
}

function RollForwardCard({ of: shown, file, picked, href }: RollForwardProps): ReactNode {
  const thisMonth = firstOfMonth(useSession().today);
  const label = (month: RevenueRow): ReactNode => (
    <>
      <Link className="name" to={href(month)} aria-current={month.key === picked}>
        {monthLabel(month.key)}
      </Link>{' '}
      {month.key === thisMonth && <Badge tone="warn">So far</Badge>}
    </>
  );
  return (
    <Card
      title="Roll-forward"
      note={`In ${shown.currency}. Opening + paid − earned − expired − reversed − adjusted = closing.`}
      tools={
        <DownloadCsv<RevenueRow>
          file={file}
          columns={{ month: ({ key }) => key.slice(0, 7), ...CSV_FIGURES }}
          fetchPage={() => Promise.resolve({ data: shown.months, next_cursor: null })}
        />
      }
    >
      <Table
        label="Roll-forward"
        rows={shown.months}
        rowKey={({ key }) => key}
        href={href}
        columns={[{ title: 'Month', cell: label, total: 'Total' }, ...figureColumns(shown)]}
      />
    </Card>
  );
}
