import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Account } from '../api/api';
import { grouped } from '../format/figures';
import { useSession } from '../session/session';
import { Copyable } from '../ui/copyable';
import { Card } from '../ui/page';
import { Loaded } from '../ui/states';
import { termFacts } from '../ui/terms';
import { type Fact, Facts, Muted, Share, Text, Time } from '../ui/values';
import type { Subject } from './money-actions';
import { pendingLabel, planLabel, StartPeriod } from './plan-actions';
import { ChangeStatus, STATUSES } from './status';
import { type Contact, type Spending, SPENDING } from './terms';
import { EditAlerts, EditDetails, EditDiscount, EditLimits, EditReplenishing } from './terms-actions';

// A field that an account gains does not compile until it is shown here, or among the terms.
type Detail = Exclude<keyof Account, 'kind' | keyof (Contact & Spending)>;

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
  const { daily_limit } = account;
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
                ...termFacts<Spending>(SPENDING, account),
              ]}
            />
            {may('credits:issue') && (
              <div className="tools">
                <EditAlerts account={account} />
                <EditDiscount account={account} />
              </div>
            )}
          </div>
        )}
      </Loaded>
    </Card>
  );
}
