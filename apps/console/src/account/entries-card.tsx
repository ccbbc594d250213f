import type { ReactNode } from 'react';
import type { Entry, EntryFilter } from '../api/api';
import { Actor } from '../audit/actor';
import { pagesOf } from '../csv/collect';
import { DownloadCsv } from '../csv/download-csv';
import type { Cell } from '../csv/to-csv';
import { asDay } from '../format/days';
import { grouped } from '../format/figures';
import { DayRange } from '../navigation/day-range';
import { FilterBox, FilterForm, FilterSelect, OrderSelect } from '../navigation/filter-form';
import { useFilters } from '../navigation/filters';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import type { Column } from '../ui/table';
import { Delta, Muted, Time } from '../ui/values';
import { EntryDescription } from './entry-description';
import { EntryDetails } from './entry-details';
import { COMMAND_COLUMNS } from './entry-fields';
import { ENTRY_TYPES, TypeBadge } from './entry-types';
import type { Subject } from './money-actions';
import { Undo } from './undo-actions';

const TYPES = { '': 'All types', ...Object.fromEntries(ENTRY_TYPES.map(({ type, label }) => [type, label])) };

const COLUMNS: Column<Entry>[] = [
  { title: 'No.', kind: 'figure', minor: true, cell: ({ sequence }) => <Muted>{grouped(sequence)}</Muted> },
  { title: 'Occurred', minor: true, cell: ({ occurred_at }) => <Time of={occurred_at} /> },
  { title: 'Type', cell: (entry) => <TypeBadge type={entry.type} data={entry} /> },
  { title: 'Description', kind: 'prose', minor: true, cell: (entry) => <EntryDescription entry={entry} /> },
  {
    title: 'By',
    minor: true,
    cell: ({ actor }) => (
      <span className="clipped">
        <Actor id={actor} />
      </span>
    ),
  },
  {
    title: 'Credits',
    kind: 'figure',
    cell: ({ delta }) => (
      <strong>
        <Delta of={delta} />
      </strong>
    ),
  },
  { title: 'Balance', kind: 'figure', minor: true, cell: ({ balance_after }) => grouped(balance_after) },
];

const CSV_COLUMNS: Record<
  Exclude<keyof Entry, 'postings' | 'explanation'> | 'debit' | 'credit',
  (entry: Entry) => Cell
> = {
  id: (entry) => entry.id,
  account_id: (entry) => entry.account_id,
  sequence: (entry) => entry.sequence,
  type: (entry) => entry.type,
  delta: (entry) => entry.delta,
  balance_after: (entry) => entry.balance_after,
  debit: (entry) => entry.postings.find(({ side }) => side === 'debit')?.ledger_account,
  credit: (entry) => entry.postings.find(({ side }) => side === 'credit')?.ledger_account,
  occurred_at: (entry) => entry.occurred_at,
  recorded_at: (entry) => entry.recorded_at,
  actor: (entry) => entry.actor,
  idempotency_key: (entry) => entry.idempotency_key,
  reason: (entry) => entry.reason,
  ...COMMAND_COLUMNS,
  metadata: (entry) => JSON.stringify(entry.metadata),
};

export function EntriesCard({ subject }: { subject: Subject }): ReactNode {
  const { api, may } = useSession();
  const filters = useFilters();
  const filter = {
    type: ENTRY_TYPES.find(({ type }) => type === filters.get('type'))?.type,
    idempotency_key: filters.get('request'),
    conversation_id: filters.get('conversation'),
    from: asDay(filters.get('since')),
    to: asDay(filters.get('until')),
    by: filters.get('by') === 'effective' ? 'effective' : 'occurred',
    order: filters.get('order') === 'asc' ? 'asc' : 'desc',
  } satisfies EntryFilter;
  const filtered = Boolean(filter.type ?? filter.from ?? filter.to);
  const undo: Column<Entry> = {
    title: 'Actions',
    kind: 'actions',
    cell: (entry) => <Undo subject={subject} entry={entry} />,
  };
  const file = [
    'entries',
    subject.id,
    filter.type,
    filter.by === 'effective' && filter.by,
    filter.from && `from-${filter.from}`,
    filter.to && `to-${filter.to}`,
  ];

  return (
    <Card
      title="Entries"
      tools={
        <DownloadCsv
          file={file.filter(Boolean).join('-')}
          columns={CSV_COLUMNS}
          actorOf={({ actor }) => actor}
          fetchPage={pagesOf((paging) => api.entries(subject.id, { ...filter, ...paging }))}
        />
      }
    >
      <div className="filters tools">
        <FilterSelect name="type" label="Type" options={TYPES} />
        <OrderSelect />
        <DayRange days={filter} filtersOf={({ from, to }) => ({ since: from, until: to })} />
        {(filter.from ?? filter.to) && (
          <FilterSelect
            name="by"
            label="Days go by"
            options={{ occurred: 'When it occurred', effective: 'When it took effect' }}
          />
        )}
        {filtered && (
          <button
            className="button quiet"
            onClick={() => filters.set({ type: undefined, since: undefined, until: undefined, by: undefined })}
          >
            Clear filters
          </button>
        )}
      </div>
      <FilterForm names={['request', 'conversation']}>
        <FilterBox name="request" label="Idempotency key" />
        <FilterBox name="conversation" label="Conversation ID" />
      </FilterForm>
      <PagedTable
        name="entries"
        label="Entries"
        pageSize={20}
        read={(paging) => api.entries(subject.id, { ...filter, ...paging, explain: true })}
        rowKey={({ id }) => id}
        empty={
          filtered || filter.idempotency_key || filter.conversation_id ? (
            <Empty title="No entry matches these filters" />
          ) : (
            <Empty title="No entries yet">The first is usually a top-up.</Empty>
          )
        }
        columns={may('credits:issue') ? [...COLUMNS, undo] : COLUMNS}
        details={{
          label: ({ sequence }) => `Postings of entry ${sequence}`,
          content: (entry) => <EntryDetails entry={entry} />,
        }}
      />
    </Card>
  );
}
