import { isLedgerError } from '@app/client';
import { useQuery } from '@tanstack/react-query';
import { ChevronLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { nameOf } from '../accounts/account-link';
import { KINDS } from '../accounts/create-account';
import type { Account } from '../api/api';
import { dayLabel } from '../format/days';
import { counted, grouped } from '../format/figures';
import { useSession } from '../session/session';
import { Copyable } from '../ui/copyable';
import { Card, PageHeader } from '../ui/page';
import { Empty, Failure, Loaded, Skeleton } from '../ui/states';
import { Badge, Facts, Muted, Stats, Text, Time } from '../ui/values';
import { useRange } from '../usage/range-picker';
import { UsageCard } from '../usage/usage-card';
import { EntriesCard } from './entries-card';
import { GrantsCard, HoldsCard } from './grants-and-holds';
import { Allocate } from './member-actions';
import { MembersCard } from './members-card';
import { Adjust, type Subject, TopUp } from './money-actions';
import { ChangePlan, EditDetails } from './terms-actions';

export function AccountPage(): ReactNode {
  const { account = '' } = useParams();
  const { key, may } = useSession();
  const readable = may('credits:read') && key.member_id === null;
  return readable ? <Readable reference={account} /> : <Unreadable reference={account} />;
}

function Readable({ reference }: { reference: string }): ReactNode {
  const { api, may } = useSession();
  const { days } = useRange();
  const { data: account, error, refetch } = useQuery(api.account(reference));

  if (!account) {
    const missing = isLedgerError(error, 'not_found') || isLedgerError(error, 'forbidden');
    return (
      <>
        <PageHeader title="Account" above={<Back />} />
        <div className="card">
          {missing ? (
            <Empty title="No such account for this key">{error.message}</Empty>
          ) : error ? (
            <Failure error={error} retry={() => void refetch()} />
          ) : (
            <Skeleton rows={6} />
          )}
        </div>
      </>
    );
  }

  const subject: Subject = { id: account.id, name: nameOf(account) };
  const standing = (
    <>
      <Badge>{KINDS[account.kind]}</Badge>
      {account.plan && (
        <Badge tone="accent">
          <Text of={`${account.plan} plan`} />
        </Badge>
      )}
      {account.email && <Text of={account.email} />}
    </>
  );
  return (
    <>
      <PageHeader title={subject.name} above={<Back />} below={standing}>
        {may('credits:issue') && <Issuing subject={subject} plan={account.plan} />}
      </PageHeader>
      <BalanceCard account={account} />
      <div className="pair lopsided">
        <UsageCard filter={{ ...days, account: account.id }} />
        <DetailsCard account={account} />
      </div>
      <div className="pair">
        <GrantsCard account={account.id} />
        <HoldsCard account={account.id} />
      </div>
      {account.kind === 'organization' && <MembersCard organization={subject} />}
      <EntriesCard subject={subject} />
    </>
  );
}

/** A key may be allowed to change an account that it may not read. */
function Unreadable({ reference }: { reference: string }): ReactNode {
  const { key, may } = useSession();
  const subject = { id: reference, name: reference };
  return (
    <>
      <PageHeader title={reference} above={<Back />}>
        {(may('credits:write') || may('credits:issue')) && <Allocate organization={subject} label="Set an allowance" />}
        {may('credits:issue') && <Issuing subject={subject} />}
      </PageHeader>
      <div className="card">
        <Empty title="This key may not read accounts">
          {key.member_id
            ? "It is a member's key, which reads only that member's holds, balance and usage, through the API."
            : `Balances and entries take the scope credits:read. This key has ${key.scopes.join(', ')}.`}
        </Empty>
      </div>
    </>
  );
}

function Back(): ReactNode {
  return (
    useSession().key.account_id === null && (
      <Link className="back" to="/accounts">
        <ChevronLeft />
        Accounts
      </Link>
    )
  );
}

function Issuing({ subject, plan }: { subject: Subject; plan?: string | null }): ReactNode {
  return (
    <>
      <ChangePlan subject={subject} current={plan} />
      <Adjust subject={subject} />
      <TopUp subject={subject} />
    </>
  );
}

function BalanceCard({ account: { id, overdraft_limit } }: { account: Account }): ReactNode {
  const query = useQuery(useSession().api.balance(id));
  return (
    <section className="card" aria-label="Balance">
      <Loaded query={query} rows={2}>
        {({ balance, held, available, period }) => (
          <Stats
            stats={[
              { label: 'Balance', figure: balance, note: balance < 0 ? 'In debt' : 'Credits in the wallet' },
              { label: 'Held', figure: held, note: 'Reserved by open holds' },
              {
                label: 'Available',
                figure: available,
                note: overdraft_limit ? `Plus an overdraft of ${grouped(overdraft_limit)}` : 'Balance less held',
              },
              {
                label: 'Used this period',
                figure: period.used,
                note: (
                  <span title={`${period.start} to ${period.end}`}>
                    {dayLabel(period.start)} – {dayLabel(period.end)} UTC
                  </span>
                ),
              },
            ]}
          />
        )}
      </Loaded>
    </section>
  );
}

function DetailsCard({ account }: { account: Account }): ReactNode {
  const { api, may } = useSession();
  const period = useQuery(api.balance(account.id)).data?.period;
  const {
    id,
    external_id,
    overdraft_limit,
    low_balance_threshold: low,
    auto_replenish: replenish,
    created_at,
  } = account;
  return (
    <Card title="Details" tools={may('credits:issue') && <EditDetails account={account} />}>
      <div className="card-body">
        <Facts
          facts={[
            ['UUID', <Copyable what="the UUID" text={id} />],
            ['External ID', external_id && <Copyable what="the external ID" text={external_id} />],
            ['Created', <Time of={created_at} />],
            ['Period ends', period && <Time of={period.end} />],
            ['Overdraft limit', overdraft_limit ? grouped(overdraft_limit) : <Muted>None</Muted>],
            ['Low balance at', low === null ? <Muted>Not set</Muted> : grouped(low)],
            [
              'Auto-replenish',
              replenish ? (
                `${grouped(replenish.amount)} when below ${grouped(replenish.threshold)}, up to ${counted(replenish.max_per_period, 'time')} a period`
              ) : (
                <Muted>Off</Muted>
              ),
            ],
          ]}
        />
      </div>
    </Card>
  );
}
