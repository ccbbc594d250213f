import type { ReactNode } from 'react';
import type { Entry, EntryFilter } from '../api/api';
import { Actor } from '../audit/actor';
import { pagesOf } from '../csv/collect';
import { DownloadCsv } from '../csv/download-csv';
import type { Cell } from '../csv/to-csv';
import { asDay } from '../format/days';
import { grouped } from '../format/figures';
import { moneyLabel } from '../format/money';
import { DayFilter } from '../navigation/day-filter';
import { useFilters } from '../navigation/filters';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import type { Column } from '../ui/table';
import { Badge, Delta, Muted, Text, Time } from '../ui/values';
import { EntryDetails } from './entry-details';
import { COMMAND_COLUMNS } from './entry-fields';
import { ENTRY_TYPES, TypeBadge } from './entry-types';
import { Refund, Reverse, type Subject } from './money-actions';

const COLUMNS: Column<Entry>[] = [
  { title: 'No.', kind: 'figure', minor: true, cell: ({ sequence }) => <Muted>{grouped(sequence)}</Muted> },
  { title: 'Occurred', cell: ({ occurred_at }) => <Time of={occurred_at} /> },
  { title: 'Type', cell: ({ type }) => <TypeBadge type={type} /> },
  { title: 'Description', kind: 'main', minor: true, cell: describe },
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

const CSV_COLUMNS: Record<Exclude<keyof Entry, 'postings'> | 'debit' | 'credit', (entry: Entry) => Cell> = {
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

function describe(entry: Entry): ReactNode {
  const words = [
    entry.reason ?? entry.description ?? (entry.category && `${entry.category} credits`),
    entry.paid && moneyLabel(entry.paid),
    entry.agent_name ?? entry.agent_id,
    entry.model ?? entry.price,
  ];
  const text = words.filter(Boolean).join(' · ');
  const mark = markOf(entry);
  return (
    <>
      {mark && <Badge>{mark}</Badge>} {text ? <Text of={text} /> : !mark && <Muted />}
    </>
  );
}

/** What the type alone does not tell. */
function markOf({ type, entry_id, overdraw, settled }: Entry): string | undefined {
  if (type === 'adjustment' && entry_id) return 'Reversal';
  if (settled) return 'Settled elsewhere';
  return overdraw ? 'Overdraw' : undefined;
}

export function EntriesCard({ subject }: { subject: Subject }): ReactNode {
  const { api, may } = useSession();
  const filters = useFilters();
  const filter = {
    type: ENTRY_TYPES.find(({ type }) => type === filters.get('type'))?.type,
    from: asDay(filters.get('since')),
    to: asDay(filters.get('until')),
    by: filters.get('by') === 'effective' ? 'effective' : 'occurred',
    order: filters.get('order') === 'asc' ? 'asc' : 'desc',
  } satisfies EntryFilter;
  const filtered = Boolean(filter.type ?? filter.from ?? filter.to);
  const undo: Column<Entry> = {
    title: 'Actions',
    kind: 'actions',
    cell: (entry) => (
      <>
        {entry.type === 'consume' && entry.delta < 0 && <Refund subject={subject} entry={entry} />}
        {entry.type === 'topup' && <Reverse subject={subject} entry={entry} />}
      </>
    ),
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
          fetchPage={pagesOf((paging) => api.entries(subject.id, { ...filter, ...paging }))}
        />
      }
    >
      <div className="filters tools">
        <select
          aria-label="Type"
          value={filter.type ?? ''}
          onChange={({ target }) => filters.set({ type: target.value })}
        >
          <option value="">All types</option>
          {ENTRY_TYPES.map(({ type, label }) => (
            <option key={type} value={type}>
              {label}
            </option>
          ))}
        </select>
        <select aria-label="Order" value={filter.order} onChange={({ target }) => filters.set({ order: target.value })}>
          <option value="desc">Newest first</option>
          <option value="asc">Oldest first</option>
        </select>
        <DayFilter label="From" value={filter.from} max={filter.to} onChange={(since) => filters.set({ since })} />
        <DayFilter label="To" value={filter.to} min={filter.from} onChange={(until) => filters.set({ until })} />
        {(filter.from ?? filter.to) && (
          <select
            aria-label="Days go by"
            value={filter.by}
            onChange={({ target }) => filters.set({ by: target.value })}
          >
            <option value="occurred">When it occurred</option>
            <option value="effective">When it took effect</option>
          </select>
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
      <PagedTable
        name="entries"
        label="Entries"
        pageSize={20}
        read={(paging) => api.entries(subject.id, { ...filter, ...paging })}
        rowKey={({ id }) => id}
        empty={
          filtered ? (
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
