import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Statement } from '../api/api';
import { asDay, daysLabel, firstOfMonth } from '../format/days';
import { grouped } from '../format/figures';
import { DayRange } from '../navigation/day-range';
import { useFilters } from '../navigation/filters';
import { useSession } from '../session/session';
import { Card } from '../ui/page';
import { Loaded } from '../ui/states';
import { type Column, Table } from '../ui/table';
import { Delta } from '../ui/values';
import { ENTRY_TYPES } from './entry-types';

const COLUMNS: Column<Statement>[] = [
  { title: 'Opening', kind: 'figure', cell: ({ opening }) => <strong>{grouped(opening)}</strong> },
  ...ENTRY_TYPES.map(({ type, label }): Column<Statement> => ({
    title: label,
    kind: 'figure',
    minor: true,
    cell: ({ totals }) => <Delta of={totals[type]} />,
  })),
  { title: 'Closing', kind: 'figure', cell: ({ closing }) => <strong>{grouped(closing)}</strong> },
];

/** This month so far, unless other days are picked. */
export function StatementCard({ account }: { account: string }): ReactNode {
  const { api, today } = useSession();
  const filters = useFilters();
  const to = asDay(filters.get('statement_to')) ?? today;
  const from = asDay(filters.get('statement_from')) ?? firstOfMonth(to);
  const query = useQuery({ ...api.statement(account, { from, to }), placeholderData: keepPreviousData });

  const tools = (
    <>
      <DayRange
        required
        days={{ from, to }}
        filtersOf={(days) => ({ statement_from: days.from, statement_to: days.to })}
      />
      <button
        className="button"
        onClick={() => filters.set({ by: 'effective', since: from, until: to, type: undefined })}
      >
        List its entries
      </button>
    </>
  );
  return (
    <Card title="Statement" note={`What took effect, ${daysLabel({ from, to })}`} tools={tools}>
      <Loaded query={query} rows={1}>
        {(statement) => <Table label="Statement" columns={COLUMNS} rows={[statement]} rowKey={() => account} />}
      </Loaded>
    </Card>
  );
}
