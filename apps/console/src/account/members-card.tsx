import type { ReactNode } from 'react';
import { AccountLink } from '../accounts/account-link';
import type { Member } from '../api/api';
import { grouped } from '../format/figures';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import type { Column } from '../ui/table';
import { Badge, Muted } from '../ui/values';
import { AddMember, ChangeAllowance, RemoveMember } from './member-actions';
import type { Subject } from './money-actions';
import { limitLabel } from './terms';

const COLUMNS: Column<Member>[] = [
  { title: 'Member', kind: 'main', cell: ({ member_id }) => <AccountLink id={member_id} /> },
  {
    title: 'Monthly limit',
    kind: 'figure',
    minor: true,
    cell: ({ monthly_limit, pending }) => (
      <>
        {pending && <Badge tone="warn">{limitLabel(pending.monthly_limit)} next period</Badge>}{' '}
        {limitLabel(monthly_limit)}
      </>
    ),
  },
  {
    title: 'Carried',
    kind: 'figure',
    minor: true,
    cell: ({ carried, rollover_enabled }) => (rollover_enabled || carried ? grouped(carried) : <Muted />),
  },
  { title: 'Used', kind: 'figure', minor: true, cell: ({ used }) => grouped(used) },
  {
    title: 'Today',
    kind: 'figure',
    minor: true,
    cell: ({ used_today, daily_limit }) => (
      <>
        {grouped(used_today)}
        {daily_limit !== null && <Muted> of {grouped(daily_limit)}</Muted>}
      </>
    ),
  },
  { title: 'Held', kind: 'figure', minor: true, cell: ({ held }) => (held ? grouped(held) : <Muted />) },
  {
    title: 'Allowance',
    kind: 'figure',
    cell: ({ allowance }) =>
      allowance === null ? (
        <Muted>No cap</Muted>
      ) : (
        <strong className={allowance ? undefined : 'bad'}>{grouped(allowance)}</strong>
      ),
  },
];

export function MembersCard({ organization }: { organization: Subject }): ReactNode {
  const { api, may } = useSession();
  const manages = may('credits:issue');
  const actions: Column<Member> = {
    title: 'Actions',
    kind: 'actions',
    cell: (member) => (
      <>
        <ChangeAllowance organization={organization} member={member} />
        {manages && <RemoveMember organization={organization} member={member} />}
      </>
    ),
  };
  return (
    <Card
      title="Members"
      note="An allowance is what a member may still spend from the pool in this period"
      tools={manages && <AddMember organization={organization} label="Add member" />}
    >
      <PagedTable
        name="members"
        label="Members"
        pageSize={10}
        read={(paging) => api.members(organization.id, paging)}
        rowKey={({ member_id }) => member_id}
        empty={<Empty title="No members yet">Members spend from this pool, each up to an allowance.</Empty>}
        columns={manages || may('credits:write') ? [...COLUMNS, actions] : COLUMNS}
      />
    </Card>
  );
}
