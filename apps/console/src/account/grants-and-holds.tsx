import type { ReactNode } from 'react';
import { AccountLink } from '../accounts/account-link';
import type { Grant } from '../api/api';
import { grouped } from '../format/figures';
import { moneyLabel } from '../format/money';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Copyable } from '../ui/copyable';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import { Facts, Muted, Time } from '../ui/values';
import { ChangeExpiry, Expiry } from './grant-expiry';
import type { Subject } from './money-actions';

/** What the credits that remain are worth, if they were paid for. */
function valueOf({ paid, value }: Grant): string | undefined {
  return paid && value !== null ? moneyLabel({ amount: value, currency: paid.currency }) : undefined;
}

export function GrantsCard({ subject }: { subject: Subject }): ReactNode {
  const { api, may } = useSession();
  return (
    <Card title="Grants" note="In the order they are spent">
      <PagedTable
        name="grants"
        label="Grants"
        pageSize={5}
        read={(paging) => api.grants(subject.id, paging)}
        rowKey={({ id }) => id}
        empty={<Empty title="No credits left">A top-up or a plan opens a grant.</Empty>}
        columns={[
          { title: 'Category', kind: 'main', cell: ({ category }) => <span className="capitalized">{category}</span> },
          { title: 'Expires', minor: true, cell: ({ expires_at }) => <Expiry at={expires_at} /> },
          { title: 'Value', kind: 'figure', minor: true, cell: (grant) => valueOf(grant) ?? <Muted /> },
          { title: 'Remaining', kind: 'figure', cell: ({ remaining }) => <strong>{grouped(remaining)}</strong> },
        ]}
        details={{
          label: ({ category }) => `Details of the ${category} grant`,
          content: (grant) => (
            <div className="stack">
              <Facts
                facts={[
                  ['Granted', grouped(grant.amount)],
                  ['Paid', grant.paid && moneyLabel(grant.paid)],
                  ['Held', grouped(grant.held)],
                  ['Priority', grant.priority],
                  ['Opened', <Time of={grant.created_at} />],
                  ['ID', <Copyable what="the grant's ID" text={grant.id} />],
                ]}
              />
              {may('credits:issue') && grant.category !== 'plan' && (
                <div className="tools">
                  <ChangeExpiry subject={subject} grant={grant} />
                </div>
              )}
            </div>
          ),
        }}
      />
    </Card>
  );
}

export function HoldsCard({ account }: { account: string }): ReactNode {
  const { api, key } = useSession();
  return (
    <Card title="Open holds" note="Reserved for work whose price is not yet known">
      <PagedTable
        name="holds"
        label="Open holds"
        pageSize={5}
        read={(paging) => api.openHolds(account, paging)}
        rowKey={({ id }) => id}
        empty={<Empty title="No open holds" />}
        columns={[
          {
            title: 'For',
            kind: 'main',
            cell: ({ member_id }) =>
              key.member_id ? 'You' : member_id ? <AccountLink id={member_id} /> : 'This account',
          },
          { title: 'Lapses', minor: true, cell: ({ expires_at }) => <Time of={expires_at} /> },
          { title: 'Amount', kind: 'figure', cell: ({ amount }) => <strong>{grouped(amount)}</strong> },
        ]}
        details={{
          label: ({ amount }) => `Details of the hold of ${grouped(amount)}`,
          content: ({ id, created_at }) => (
            <Facts
              facts={[
                ['Placed', <Time of={created_at} />],
                ['ID', <Copyable what="the hold's ID" text={id} />],
              ]}
            />
          ),
        }}
      />
    </Card>
  );
}
