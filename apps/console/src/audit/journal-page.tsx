import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { TypeBadge } from '../account/entry-types';
import { AccountLink } from '../accounts/account-link';
import type { JournalEvent } from '../api/api';
import { type FetchPage, PAGE_SIZE } from '../csv/collect';
import { DownloadCsv } from '../csv/download-csv';
import type { Cell } from '../csv/to-csv';
import { counted, grouped, parseWhole } from '../format/figures';
import { useFilters } from '../navigation/filters';
import { useDraft } from '../navigation/use-draft';
import { useSession } from '../session/session';
import { Copyable } from '../ui/copyable';
import { Card } from '../ui/page';
import { Empty, Loaded } from '../ui/states';
import { type Column, Table } from '../ui/table';
import { Delta, Facts, Muted, Time } from '../ui/values';
import { Actor } from './actor';
import { AuditHeader } from './audit-header';

const SHOWN = 20;

function deltaOf({ data }: JournalEvent): number | undefined {
  return 'delta' in data && typeof data.delta === 'number' ? data.delta : undefined;
}

const COLUMNS: Column<JournalEvent>[] = [
  { title: 'Position', kind: 'figure', cell: ({ position }) => grouped(position) },
  { title: 'Recorded', minor: true, cell: ({ recorded_at }) => <Time seconds of={recorded_at} /> },
  { title: 'Event', cell: ({ type }) => <TypeBadge type={type} /> },
  { title: 'Account', kind: 'main', minor: true, cell: ({ account_id }) => <AccountLink id={account_id} /> },
  {
    title: 'Credits',
    kind: 'figure',
    cell(event) {
      const delta = deltaOf(event);
      return delta === undefined ? (
        <Muted />
      ) : (
        <strong>
          <Delta of={delta} />
        </strong>
      );
    },
  },
  { title: 'Hash', minor: true, cell: ({ hash }) => <code className="muted">{hash.slice(0, 10)}</code> },
];

const CSV_COLUMNS: Record<string, (event: JournalEvent) => Cell> = {
  position: (event) => event.position,
  account_id: (event) => event.account_id,
  version: (event) => event.version,
  id: (event) => event.id,
  type: (event) => event.type,
  recorded_at: (event) => event.recorded_at,
  delta: deltaOf,
  data: (event) => JSON.stringify(event.data),
  previous_hash: (event) => event.previous_hash,
  hash: (event) => event.hash,
};

export function JournalPage(): ReactNode {
  const query = useQuery(useSession().api.checkpoint());
  return (
    <>
      <AuditHeader />
      <Card
        title="Checkpoint"
        note="Keep a copy outside the ledger. It later proves that nothing up to its position was changed or removed."
      >
        <Loaded query={query} rows={2}>
          {({ position, digest, changes }) => (
            <div className="card-body">
              <Copyable block what="the checkpoint" text={`${position}:${digest}:${changes.number}:${changes.hash}`} />
              <p className="hint">
                Covers {counted(position, 'event')} and {counted(changes.number, 'change')}. Check it with{' '}
                <code>credit-ledger verify --checkpoint POSITION:DIGEST:NUMBER:HASH</code>.
              </p>
            </div>
          )}
        </Loaded>
      </Card>
      {query.data && <Events last={query.data.position} />}
    </>
  );
}

/** Positions have no gaps, so a page is just the positions up to the one in the URL. */
function Events({ last }: { last: number }): ReactNode {
  const { api } = useSession();
  const filters = useFilters();
  const asked = filters.get('position') ?? '';
  const top = Math.min(Number(parseWhole(asked) || last), last);
  const after = Math.max(top - SHOWN, 0);
  const page = useQuery({
    ...api.journal({ after, until: top }),
    placeholderData: keepPreviousData,
  });
  const [typed, setTyped] = useDraft(asked);

  const upToCheckpoint: FetchPage<JournalEvent> = async (cursor, signal) => {
    const { data } = await api
      .journal({ after: Number(cursor ?? 0), until: last, limit: PAGE_SIZE })
      .queryFn({ signal });
    const reached = data.at(-1)?.position ?? Number(cursor ?? 0);
    if (data.length === 0 && reached < last)
      throw new Error(`The journal ended at position ${reached}, before the checkpoint.`);
    return {
      data,
      next_cursor: reached < last ? String(reached) : null,
    };
  };

  const tools = (
    <>
      <form
        className="tools"
        onSubmit={(event) => {
          event.preventDefault();
          filters.set({ position: typed });
        }}
      >
        <input
          className="short"
          aria-label="Position"
          placeholder="Position"
          inputMode="numeric"
          pattern="[\d,]*"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        <button className="button">Go</button>
      </form>
      <DownloadCsv file={`journal-to-${last}`} columns={CSV_COLUMNS} fetchPage={upToCheckpoint} />
    </>
  );
  const step = (label: string, to: number, possible: boolean): ReactNode => (
    <button
      className="button"
      aria-disabled={!possible}
      onClick={() => possible && filters.set({ position: to < last ? String(to) : undefined })}
    >
      {label}
    </button>
  );

  if (last === 0)
    return (
      <Card title="Events">
        <Empty title="The journal is empty">Its first event will be the opening of an account.</Empty>
      </Card>
    );
  return (
    <Card title="Events" note="Every event of every account, newest first" tools={tools}>
      <Loaded query={page} rows={6}>
        {({ data }) => (
          <Table
            label="Events"
            columns={COLUMNS}
            rows={data.toReversed()}
            rowKey={({ position }) => String(position)}
            details={{
              label: ({ position }) => `Details of event ${position}`,
              content: (event) => <EventDetails event={event} />,
            }}
          />
        )}
      </Loaded>
      <nav className="pager" aria-label="Pages of Events">
        <span className="hint">
          {grouped(after + 1)}–{grouped(top)} of {grouped(last)}
        </span>
        {step('Newest', last, top < last)}
        {step('Newer', top + SHOWN, top < last)}
        {step('Older', after, after > 0)}
        {step('Oldest', SHOWN, after > 0)}
      </nav>
    </Card>
  );
}

function EventDetails({ event }: { event: JournalEvent }): ReactNode {
  return (
    <div className="pair">
      <Facts
        facts={[
          ['ID', <Copyable what="the event's ID" text={event.id} />],
          ['Account', <AccountLink id={event.account_id} />],
          ['Version', grouped(event.version)],
          ['Recorded', <Time seconds of={event.recorded_at} />],
          ['Actor', 'actor' in event.data && <Actor inFull id={String(event.data.actor)} />],
          ['Hash', <Copyable what="the hash" text={event.hash} />],
          [
            'Previous hash',
            event.previous_hash ? <code>{event.previous_hash}</code> : <Muted>None: the account's first event</Muted>,
          ],
        ]}
      />
      <Copyable block what="the event's data" text={JSON.stringify(event.data, null, 2)} />
    </div>
  );
}
