import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { OwnCharge } from '../api/api';
import { daysLabel } from '../format/days';
import { grouped } from '../format/figures';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Card, PageHeader } from '../ui/page';
import { Empty, Loaded } from '../ui/states';
import type { Column } from '../ui/table';
import { Badge, Muted, Stats, Text, Time } from '../ui/values';
import { useRange } from '../usage/range-picker';
import { UsageCard } from '../usage/usage-card';
import { HoldsCard } from './holds-card';

const text = (value: string | null): ReactNode => (value ? <Text of={value} /> : <Muted />);

const COLUMNS: Column<OwnCharge>[] = [
  { title: 'Occurred', cell: ({ timestamp }) => <Time of={timestamp} /> },
  { title: 'Description', kind: 'prose', minor: true, cell: ({ query_summary }) => text(query_summary) },
  { title: 'Agent', minor: true, cell: ({ agent_id }) => <span className="clipped">{text(agent_id)}</span> },
  { title: 'Model', minor: true, cell: ({ model }) => <span className="clipped">{text(model)}</span> },
  { title: 'Credits', kind: 'figure', cell: ({ credits_consumed }) => <strong>{grouped(credits_consumed)}</strong> },
];

/** What a member's key may see of its organization: only that member's own share. */
export function MemberPage({ organization, member }: { organization: string; member: string }): ReactNode {
  const { api } = useSession();
  const { days } = useRange();
  const query = useQuery(api.ownBalance(member));
  const standing = query.data && (
    <>
      <Badge>Member</Badge>
      <Text of={query.data.user_id} />
    </>
  );
  return (
    <>
      <PageHeader title="Your allowance" below={standing} />
      <section className="card" aria-label="Allowance">
        <Loaded query={query} rows={2}>
          {({ balance, monthly_limit, used_this_month, rollover_enabled }) => (
            <Stats
              stats={[
                { label: 'Left to spend', figure: balance, note: 'After holds, and within the pool' },
                { label: 'Used this period', figure: used_this_month, note: 'Less refunds' },
                {
                  label: 'Monthly limit',
                  figure: monthly_limit ?? 'No cap',
                  note: rollover_enabled ? 'What is left rolls over' : 'Nothing rolls over',
                },
              ]}
            />
          )}
        </Loaded>
      </section>
      <UsageCard filter={days} />
      <HoldsCard account={organization} />
      <Card title="Charges" note={daysLabel(days)}>
        <PagedTable
          name="charges"
          label="Charges"
          pageSize={20}
          read={(paging) => api.ownCharges(days, paging)}
          rowKey={({ id }) => id}
          empty={<Empty title="No charges in this range" />}
          columns={COLUMNS}
        />
      </Card>
    </>
  );
}
