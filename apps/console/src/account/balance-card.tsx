import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Account, Balance } from '../api/api';
import { dayLabel } from '../format/days';
import { grouped } from '../format/figures';
import { useSession } from '../session/session';
import { Loaded } from '../ui/states';
import { type Stat, Stats } from '../ui/values';

function totalsOf({ balance, held, scheduled, available, period }: Balance, overdraft: number): Stat[] {
  const sum = scheduled ? 'Balance less held and scheduled' : 'Balance less held';
  return [
    { label: 'Balance', figure: balance, note: balance < 0 ? 'In debt' : 'Credits in the wallet' },
    { label: 'Held', figure: held, note: 'Reserved by open holds' },
    { label: 'Available', figure: available, note: overdraft ? `Plus an overdraft of ${grouped(overdraft)}` : sum },
    {
      label: 'Used this period',
      figure: period.used,
      note: (
        <span title={`${period.start} to ${period.end}`}>
          {dayLabel(period.start)} – {dayLabel(period.end)} UTC
        </span>
      ),
    },
  ];
}

/** Only those that the account has. */
function partsOf({ scheduled, restricted, daily, weekly }: Balance): Stat[] {
  const allotment = (label: string, of: Balance['daily']): Stat | null =>
    of && { label, figure: of.left, note: `Of ${grouped(of.credits)}, until ${dayLabel(of.resets_at)}` };
  return [
    allotment('Daily credits left', daily),
    allotment('Weekly credits left', weekly),
    scheduled ? { label: 'Scheduled', figure: scheduled, note: 'In the balance, but not yet usable' } : null,
    restricted ? { label: 'Restricted', figure: restricted, note: 'Only for some models or prices' } : null,
  ].filter((stat) => stat !== null);
}

export function BalanceCard({ account: { id, overdraft_limit } }: { account: Account }): ReactNode {
  const query = useQuery(useSession().api.balance(id));
  return (
    <section className="card" aria-label="Balance">
      <Loaded query={query} rows={2}>
        {(balance) =>
          [totalsOf(balance, overdraft_limit), partsOf(balance)].map(
            (stats, row) => stats.length > 0 && <Stats key={row} stats={stats} />,
          )
        }
      </Loaded>
    </section>
  );
}
