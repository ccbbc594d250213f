import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { AccountLink } from '../accounts/account-link';
import type { Hold } from '../api/api';
import { counted, grouped, groupedDecimal } from '../format/figures';
import { FilterSelect } from '../navigation/filter-form';
import { useFilters } from '../navigation/filters';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Copyable } from '../ui/copyable';
import { Card } from '../ui/page';
import { Empty, Loaded } from '../ui/states';
import { Facts, Muted, Time } from '../ui/values';
import { EntryDescription } from './entry-description';

const STATUSES: Record<Hold['status'], string> = {
  open: 'Open',
  captured: 'Captured',
  released: 'Released',
  expired: 'Lapsed',
};

function soFarOf({ so_far }: Hold): string | undefined {
  return so_far ? groupedDecimal(so_far.cost ?? String(so_far.amount)) : undefined;
}

export function HoldsCard({ account }: { account: string }): ReactNode {
  const { api, key } = useSession();
  const chosen = useFilters().get('holds');
  const status = (Object.keys(STATUSES) as Hold['status'][]).find((known) => known === chosen) ?? 'open';
  const title = `${STATUSES[status]} holds`;
  return (
    <Card
      title={title}
      note="Reserved for work whose price is not yet known"
      tools={<FilterSelect name="holds" label="Holds to list" options={STATUSES} />}
    >
      <PagedTable
        name="holds"
        label={title}
        pageSize={5}
        read={(paging) => api.holds(account, { ...paging, status })}
        rowKey={({ id }) => id}
        empty={<Empty title={`No ${title.toLowerCase()}`} />}
        columns={[
          {
            title: 'For',
            kind: 'main',
            cell: ({ member_id }) =>
              key.member_id ? 'You' : member_id ? <AccountLink id={member_id} /> : 'This account',
          },
          status === 'open'
            ? { title: 'Lapses', minor: true, cell: ({ expires_at }) => <Time of={expires_at} /> }
            : { title: 'Placed', minor: true, cell: ({ created_at }) => <Time of={created_at} /> },
          { title: 'So far', kind: 'figure', minor: true, cell: (hold) => soFarOf(hold) ?? <Muted /> },
          { title: 'Amount', kind: 'figure', cell: ({ amount }) => <strong>{grouped(amount)}</strong> },
        ]}
        details={{
          label: ({ amount }) => `Details of the hold of ${grouped(amount)}`,
          content: (hold) => <HoldDetails hold={hold} />,
        }}
      />
    </Card>
  );
}

function HoldDetails({ hold }: { hold: Hold }): ReactNode {
  const { id, account_id, status, created_at, entry_id } = hold;
  // A member's key may not read entries.
  const readable = useSession().key.member_id === null;
  const soFar = soFarOf(hold);
  return (
    <Facts
      facts={[
        ['Placed', <Time of={created_at} />],
        ['If it lapses', status === 'open' && (soFar ? `The ${soFar} used so far is charged` : 'Nothing is charged')],
        ['Charged', entry_id && readable && <Capture account={account_id} id={entry_id} />],
        ['Entry', entry_id && <Copyable what="the entry's ID" text={entry_id} />],
        ['ID', <Copyable what="the hold's ID" text={id} />],
      ]}
    />
  );
}

function Capture({ account, id }: { account: string; id: string }): ReactNode {
  const query = useQuery(useSession().api.explainedEntry(account, id));
  return (
    <Loaded query={query} rows={1}>
      {(entry) => (
        <>
          {counted(Math.abs(entry.delta), 'credit')}, in entry {grouped(entry.sequence)}.{' '}
          <EntryDescription entry={entry} />
        </>
      )}
    </Loaded>
  );
}
