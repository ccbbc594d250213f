import { isLedgerError } from '@app/client';
import { useQuery } from '@tanstack/react-query';
import { ChevronLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, Navigate, useParams } from 'react-router';
import { accountPath, nameOf } from '../accounts/account-link';
import { KINDS } from '../accounts/create-account';
import type { Account } from '../api/api';
import { useSession } from '../session/session';
import { PageHeader } from '../ui/page';
import { Empty, Failure, Skeleton } from '../ui/states';
import { Badge, Text } from '../ui/values';
import { BreakdownCard } from '../usage/breakdown-card';
import { useRange } from '../usage/range-picker';
import { UsageCard } from '../usage/usage-card';
import { BalanceCard } from './balance-card';
import { EntriesCard } from './entries-card';
import { GrantsCard } from './grants-card';
import { HoldsCard } from './holds-card';
import { AddMember } from './member-actions';
import { MemberPage } from './member-page';
import { MembersCard } from './members-card';
import { Adjust, Charge, type Subject, TopUp } from './money-actions';
import { ChangePlan, pendingLabel } from './plan-actions';
import { StatementCard } from './statement-card';
import { ChangeStatus, StatusBadge } from './status';
import { DetailsCard, SpendingCard } from './terms-cards';

export function AccountPage(): ReactNode {
  const { account = '' } = useParams();
  const { key, may } = useSession();
  if (!may('credits:read')) return <Unreadable reference={account} />;
  if (!key.account_id || !key.member_id) return <Readable reference={account} />;
  if (account !== key.account_id) return <Navigate replace to={accountPath(key.account_id)} />;
  return <MemberPage organization={key.account_id} member={key.member_id} />;
}

function Readable({ reference }: { reference: string }): ReactNode {
  const { api, key } = useSession();
  const { days } = useRange();
  const { data: account, error, refetch } = useQuery(api.account(reference));

  // The tab's history may still have the pages of whoever was signed in before.
  if (key.account_id && isLedgerError(error, 'forbidden')) return <Navigate replace to={accountPath(key.account_id)} />;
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
      <StatusBadge status={account.status} />
      <Badge>{KINDS[account.kind]}</Badge>
      {account.plan && (
        <Badge tone="accent">
          <Text of={`${account.plan} plan`} />
        </Badge>
      )}
      {account.pending_plan && (
        <Badge tone="warn">
          <Text of={pendingLabel(account.pending_plan)} />
        </Badge>
      )}
      {account.email && <Text of={account.email} />}
    </>
  );
  return (
    <>
      <PageHeader title={subject.name} above={<Back />} below={standing}>
        <Actions subject={subject} account={account} />
      </PageHeader>
      <BalanceCard account={account} />
      <div className="pair lopsided">
        <UsageCard filter={{ ...days, account: account.id }} />
        <DetailsCard subject={subject} account={account} />
      </div>
      <div className="pair">
        <SpendingCard account={account} />
        <BreakdownCard by="price" filter={{ ...days, account: account.id }} />
      </div>
      <GrantsCard subject={subject} />
      <HoldsCard account={account.id} />
      {account.kind === 'organization' && <MembersCard organization={subject} />}
      <StatementCard account={account.id} />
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
        {(may('credits:write') || may('credits:issue')) && (
          <AddMember organization={subject} label="Set an allowance" />
        )}
        {may('credits:issue') && <ChangeStatus subject={subject} />}
        <Actions subject={subject} />
      </PageHeader>
      <div className="card">
        <Empty title="This key may not read accounts">
          Balances and entries take the scope credits:read. This key has {key.scopes.join(', ')}.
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

/** `account` is undefined for a key that may not read it. */
function Actions({ subject, account }: { subject: Subject; account?: Account }): ReactNode {
  const { key, may } = useSession();
  const open = account?.status !== 'closed';
  return (
    <>
      {may('credits:consume') && key.account_id === null && (
        <Charge subject={subject} pooled={account?.kind !== 'user'} />
      )}
      {may('credits:issue') && (
        <>
          {open && <ChangePlan subject={subject} current={account} />}
          <Adjust subject={subject} />
          {open && <TopUp subject={subject} />}
        </>
      )}
    </>
  );
}
