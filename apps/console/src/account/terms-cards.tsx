import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Account } from '../api/api';
import { counted, grouped } from '../format/figures';
import { moneyLabel } from '../format/money';
import { useSession } from '../session/session';
import { Copyable } from '../ui/copyable';
import { Card } from '../ui/page';
import { Loaded } from '../ui/states';
import { type Fact, Facts, Muted, Share, Text, Time } from '../ui/values';
import type { Subject } from './money-actions';
import { pendingLabel, planLabel, StartPeriod } from './plan-actions';
import { ChangeStatus, STATUSES } from './status';
import { EditDetails, EditLimits, EditReplenishing } from './terms-actions';

// Between them these name every field of an account, so one that the API gains does not compile until it is shown.
type InHeader = 'name' | 'email' | 'kind';
type Limit = 'daily_limit' | 'overdraft_limit' | 'low_balance_threshold' | 'auto_replenish';
type Detail = Exclude<keyof Account, InHeader | Limit>;

export function DetailsCard({ subject, account }: { subject: Subject; account: Account }): ReactNode {
  const { api, may } = useSession();
  const period = useQuery(api.balance(account.id)).data?.period;
  const { id, external_id, created_at, status, plan, pending_plan, period_anchor } = account;
  const details: Record<Detail, Fact> = {
    id: ['UUID', <Copyable what="the UUID" text={id} />],
    external_id: ['External ID', external_id && <Copyable what="the external ID" text={external_id} />],
    created_at: ['Created', <Time of={created_at} />],
    status: ['Status', STATUSES[status]],
    plan: ['Plan', <Text of={planLabel(plan)} />],
    pending_plan: ['Next plan', pending_plan && <Text of={pendingLabel(pending_plan)} />],
    period_anchor: ['Periods from', <Time of={period_anchor} />],
  };
  return (
    <Card title="Details" tools={may('credits:issue') && <EditDetails account={account} />}>
      <div className="card-body">
        <Facts facts={[...Object.values(details), ['Period ends', period && <Time of={period.end} />]]} />
        {may('credits:issue') && (
          <div className="tools">
            <ChangeStatus subject={subject} current={status} />
            {status !== 'closed' && <StartPeriod subject={subject} current={account} />}
          </div>
        )}
      </div>
    </Card>
  );
}

export function SpendingCard({ account }: { account: Account }): ReactNode {
  const { api, may } = useSession();
  const query = useQuery(api.balance(account.id));
  const { daily_limit, overdraft_limit, low_balance_threshold: low, auto_replenish } = account;
  const limits: Record<Limit, Fact> = {
    daily_limit: ['Daily limit', daily_limit === null ? <Muted>No cap</Muted> : grouped(daily_limit)],
    overdraft_limit: ['Overdraft limit', overdraft_limit ? grouped(overdraft_limit) : <Muted>None</Muted>],
    low_balance_threshold: ['Low balance at', low === null ? <Muted>Not set</Muted> : grouped(low)],
    auto_replenish: ['Auto-replenish', auto_replenish ? replenishingLabel(auto_replenish) : <Muted>Off</Muted>],
  };
  const tools = may('credits:issue') && (
    <>
      {account.status !== 'closed' && <EditReplenishing account={account} />}
      <EditLimits account={account} />
    </>
  );
  return (
    <Card title="Spending" note="A day ends at midnight UTC" tools={tools}>
      <Loaded query={query} rows={4}>
        {({ used_today, fraction }) => (
          <div className="card-body">
            <Facts
              facts={[
                [
                  'Used today',
                  <span className="tools">
                    <strong>{grouped(used_today)}</strong>
                    {daily_limit ? <Share part={used_today} whole={daily_limit} /> : undefined}
                  </span>,
                ],
                ['Fraction', fraction === '0' ? <Muted>None</Muted> : `${fraction} of a credit, not yet charged`],
                ...Object.values(limits),
              ]}
            />
          </div>
        )}
      </Loaded>
    </Card>
  );
}

function replenishingLabel(terms: NonNullable<Account['auto_replenish']>): string {
  const { amount, paid, threshold, max_per_period, max_at_once } = terms;
  const price = paid ? ` for ${moneyLabel(paid)}` : '';
  const atOnce = max_at_once > 1 ? ` and ${max_at_once} at once` : '';
  return `${grouped(amount)}${price} when below ${grouped(threshold)}, up to ${counted(max_per_period, 'time')} a period${atOnce}`;
}
