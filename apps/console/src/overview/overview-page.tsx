import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { TrialBalance } from '../api/api';
import { grouped, signed } from '../format/figures';
import { useSession } from '../session/session';
import { PageHeader } from '../ui/page';
import { Loaded } from '../ui/states';
import { Stats } from '../ui/values';
import { BreakdownCard } from '../usage/breakdown-card';
import { useRange } from '../usage/range-picker';
import { UsageCard } from '../usage/usage-card';
import { FirstEntry } from './first-entry';
import { TopSpenders } from './top-spenders';
import { totalsOf } from './totals';

const WATCH_EMPTY_MS = 5000;

export function OverviewPage(): ReactNode {
  const { api } = useSession();
  const range = useRange();
  const books = useQuery({
    ...api.trialBalance(),
    refetchInterval: ({ state }) => isBlank(state.data) && WATCH_EMPTY_MS,
  });
  // A free call is an entry too, though it leaves the trial balance at zero.
  const firstUsage = useQuery({ ...api.usage({ group_by: 'month', limit: 1 }), enabled: isBlank(books.data) });

  return (
    <>
      <PageHeader title="Overview" />
      {isBlank(books.data) && !firstUsage.data?.data.length ? (
        <FirstEntry />
      ) : (
        <>
          <section className="card" aria-label="Totals">
            <Loaded query={books} rows={2}>
              {(data) => <Totals books={data} />}
            </Loaded>
          </section>
          <UsageCard filter={range.days} />
          <TopSpenders range={range} />
          <div className="pair trio">
            <BreakdownCard by="model" filter={range.days} />
            <BreakdownCard by="agent" filter={range.days} />
            <BreakdownCard by="price" filter={range.days} />
          </div>
        </>
      )}
    </>
  );
}

function isBlank(books: TrialBalance | undefined): boolean {
  return books?.total_debits === 0;
}

function Totals({ books }: { books: TrialBalance }): ReactNode {
  const { outstanding, issued, consumed, expired, refunded, adjusted, reversed } = totalsOf(books.ledger_accounts);
  return (
    <Stats
      stats={[
        { label: 'Credits outstanding', figure: outstanding, note: 'In all wallets now' },
        {
          label: 'Issued',
          figure: issued,
          note: [
            'All time',
            adjusted && `adjustments\u00A0${signed(adjusted)}`,
            reversed && `reversals\u00A0${signed(-reversed)}`,
          ]
            .filter(Boolean)
            .join(' · '),
        },
        {
          label: 'Consumed',
          figure: consumed,
          note: refunded === 0n ? 'All time' : `All time · refunds ${grouped(refunded)}`,
        },
        { label: 'Expired', figure: expired, note: 'All time' },
      ]}
    />
  );
}
