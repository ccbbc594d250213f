import type { ReactNode } from 'react';
import type { Grant } from '../api/api';
import { dayLabel } from '../format/days';
import { grouped } from '../format/figures';
import { moneyLabel } from '../format/money';
import { restrictionLabel } from '../format/terms';
import { FilterSelect } from '../navigation/filter-form';
import { useFilters } from '../navigation/filters';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Copyable } from '../ui/copyable';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import { Facts, Muted, Text, Time } from '../ui/values';
import { ChangeExpiry, Expiry } from './grant-expiry';
import type { Subject } from './money-actions';

/** What the credits that remain are worth, if they were paid for. */
function valueOf({ paid, value }: Grant): string | undefined {
  return paid && value !== null ? moneyLabel({ amount: value, currency: paid.currency }) : undefined;
}

function GrantName({ of: { name, category, scheduled, starts_at, only_for } }: { of: Grant }): ReactNode {
  return (
    <>
      {name ? <Text of={name} /> : <span className="capitalized">{category}</span>}
      {scheduled && starts_at && <p className="hint">Scheduled for {dayLabel(starts_at)}</p>}
      {only_for && (
        <p className="hint">
          <Text of={restrictionLabel(only_for)} />
        </p>
      )}
    </>
  );
}

export function GrantsCard({ subject }: { subject: Subject }): ReactNode {
  const { api, may } = useSession();
  const all = useFilters().get('grants') === 'all';
  return (
    <Card
      title="Grants"
      note={all ? 'Newest first, used-up and ended ones too' : 'In the order they are spent, once they start'}
      tools={<FilterSelect name="grants" label="Grants to list" options={{ '': 'With credits', all: 'All' }} />}
    >
      <PagedTable
        name="grants"
        label="Grants"
        pageSize={5}
        read={(paging) => api.grants(subject.id, { ...paging, status: all ? 'all' : 'live' })}
        rowKey={({ id }) => id}
        empty={<Empty title={all ? 'No grants yet' : 'No credits left'}>A top-up or a plan opens a grant.</Empty>}
        columns={[
          { title: 'Grant', kind: 'main', cell: (grant) => <GrantName of={grant} /> },
          { title: 'Expires', minor: true, cell: (grant) => <Expiry of={grant} /> },
          { title: 'Value', kind: 'figure', minor: true, cell: (grant) => valueOf(grant) ?? <Muted /> },
          { title: 'Remaining', kind: 'figure', cell: ({ remaining }) => <strong>{grouped(remaining)}</strong> },
        ]}
        details={{
          label: ({ name, category }) => `Details of the ${name ?? category} grant`,
          content: (grant) => (
            <div className="stack">
              <Facts
                facts={[
                  ['Category', <span className="capitalized">{grant.category}</span>],
                  ['Granted', grouped(grant.amount)],
                  ['Paid', grant.paid && moneyLabel(grant.paid)],
                  ['Held', grouped(grant.held)],
                  ['Priority', grant.priority],
                  ['Opened', <Time of={grant.created_at} />],
                  ['Starts', grant.starts_at && <Time of={grant.starts_at} />],
                  ['ID', <Copyable what="the grant's ID" text={grant.id} />],
                ]}
              />
              {may('credits:issue') && <ChangeExpiry subject={subject} grant={grant} />}
            </div>
          ),
        }}
      />
    </Card>
  );
}
