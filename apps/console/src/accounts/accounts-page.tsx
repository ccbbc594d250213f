import { useQuery } from '@tanstack/react-query';
import { Search } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { useNavigate, useNavigationType } from 'react-router';
import { StatusBadge } from '../account/status';
import { dayLabel } from '../format/days';
import { grouped } from '../format/figures';
import { useFilters } from '../navigation/filters';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Card, PageHeader } from '../ui/page';
import { Empty } from '../ui/states';
import { Badge, Muted, Text } from '../ui/values';
import { AccountName, accountPath, ExternalId } from './account-link';
import { ConversationCard } from './conversation-card';
import { CreateAccount, KINDS } from './create-account';

const TYPING_PAUSE_MS = 250;

export function AccountsPage(): ReactNode {
  const { may } = useSession();
  const q = useFilters().get('q');
  return (
    <>
      <PageHeader title="Accounts">{may('credits:issue') && <CreateAccount />}</PageHeader>
      {may('audit') ? <Directory /> : <OpenById />}
      {may('audit') && q && <ConversationCard id={q} />}
    </>
  );
}

function Directory(): ReactNode {
  const { api } = useSession();
  const q = useFilters().get('q');
  return (
    <section className="card" aria-label="All accounts">
      <div className="card-header">
        <SearchBox />
      </div>
      <PagedTable
        name="accounts"
        label="Accounts"
        pageSize={20}
        read={(paging) => api.accounts({ ...paging, q })}
        rowKey={({ id }) => id}
        href={({ id }) => accountPath(id)}
        empty={
          q ? (
            <Empty title="No account matches">
              The search looks in names, emails and IDs. It also finds a conversation by its whole ID.
            </Empty>
          ) : (
            <Empty title="No accounts yet">Each customer or organization that holds credits has one.</Empty>
          )
        }
        columns={[
          {
            title: 'Account',
            kind: 'main',
            cell: (account) => (
              <>
                <StatusBadge status={account.status} /> <AccountName account={account} />
              </>
            ),
          },
          { title: 'External ID', minor: true, cell: ({ external_id }) => <ExternalId of={external_id} /> },
          { title: 'Kind', minor: true, cell: ({ kind }) => KINDS[kind] },
          {
            title: 'Plan',
            minor: true,
            cell: ({ plan }) =>
              plan ? (
                <Badge>
                  <Text of={plan} />
                </Badge>
              ) : (
                <Muted />
              ),
          },
          { title: 'Created (UTC)', kind: 'figure', minor: true, cell: ({ created_at }) => dayLabel(created_at) },
          { title: 'Balance', kind: 'figure', cell: ({ id }) => <BalanceOf id={id} /> },
        ]}
      />
    </section>
  );
}

function SearchBox(): ReactNode {
  const filters = useFilters();
  const q = filters.get('q') ?? '';
  const [typed, setTyped] = useState(q);
  const ownChange = String(useNavigationType()) === 'REPLACE';

  // A link or the back button refills the box. Its own search must not, or it would undo what was typed since.
  useEffect(() => {
    if (!ownChange) setTyped(q);
  }, [q, ownChange]);

  useEffect(() => {
    if (typed.trim() === q) return undefined;
    const timer = setTimeout(() => filters.set({ q: typed.trim() }, { replace: true }), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed, q]);

  return (
    <div className="search" role="search">
      <Search />
      <input
        type="search"
        aria-label="Search accounts"
        placeholder="Search by name, email, ID or conversation"
        maxLength={255}
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
    </div>
  );
}

function BalanceOf({ id }: { id: string }): ReactNode {
  const { data, isError } = useQuery(useSession().api.balance(id));
  if (isError) return <Muted>Unavailable</Muted>;
  if (!data) return <span className="pending" aria-busy />;
  return <strong className={data.balance < 0 ? 'bad' : undefined}>{grouped(data.balance)}</strong>;
}

function OpenById(): ReactNode {
  const navigate = useNavigate();
  const [typed, setTyped] = useState('');
  return (
    <Card
      title="Open an account"
      note="Listing every account takes the scope audit. This key opens them one at a time."
    >
      <form
        className="card-body tools"
        onSubmit={(event) => {
          event.preventDefault();
          void navigate(accountPath(typed.trim()));
        }}
      >
        <div className="search">
          <Search />
          <input
            aria-label="UUID or external ID"
            placeholder="UUID or external ID"
            required
            value={typed}
            onChange={(event) => setTyped(event.target.value)}
          />
        </div>
        <button className="button">Open</button>
      </form>
    </Card>
  );
}
