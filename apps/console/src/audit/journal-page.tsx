import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { TypeBadge } from '../account/entry-types';
import { AccountLink } from '../accounts/account-link';
import type { Checkpoint, JournalEvent } from '../api/api';
import { type FetchPage, PAGE_SIZE } from '../csv/collect';
import { DownloadCsv } from '../csv/download-csv';
import type { Cell } from '../csv/to-csv';
import { counted, grouped, parseWhole } from '../format/figures';
import { FilterBox, FilterForm, OrderSelect } from '../navigation/filter-form';
import { useFilters } from '../navigation/filters';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Copyable } from '../ui/copyable';
import { Card } from '../ui/page';
import { Empty, Loaded } from '../ui/states';
import type { Column } from '../ui/table';
import { Delta, Facts, Muted, Time } from '../ui/values';
import { Actor } from './actor';
import { AuditHeader } from './audit-header';
import { MEANINGS } from './event-meanings';

function actorOf({ data }: JournalEvent): string {
  return String(data.actor);
}

function deltaOf({ data }: JournalEvent): number | undefined {
  return 'delta' in data && typeof data.delta === 'number' ? data.delta : undefined;
}

const COLUMNS: Column<JournalEvent>[] = [
  { title: 'Position', kind: 'figure', cell: ({ position }) => grouped(position) },
  { title: 'Recorded', minor: true, cell: ({ recorded_at }) => <Time seconds of={recorded_at} /> },
  { title: 'Event', cell: ({ type, data }) => <TypeBadge type={type} data={data} /> },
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
        <Loaded query={query} rows={4}>
          {(checkpoint) => <Verifying checkpoint={checkpoint} />}
        </Loaded>
      </Card>
      {query.data && <Events newest={query.data.position} />}
    </>
  );
}

function Verifying({ checkpoint: { position, digest, changes } }: { checkpoint: Checkpoint }): ReactNode {
  const checkpoint = `${position}:${digest}:${changes.number}:${changes.hash}`;
  const commands = [
    `export LEDGER_URL=${location.origin} LEDGER_API_KEY=YOUR_KEY`,
    'credit-ledger export > journal.jsonl',
    'credit-ledger export --changes > changes.jsonl',
    `credit-ledger verify journal.jsonl --changes changes.jsonl --checkpoint ${checkpoint}`,
  ];
  return (
    <div className="card-body">
      <Copyable block what="the checkpoint" text={checkpoint} />
      <p className="hint">
        It covers {counted(position, 'event')} and {counted(changes.number, 'change')}. To check them on your own
        machine, run these with your key. They need no database. The CSV below is only for reading.
      </p>
      <Copyable block what="the commands" text={commands.join('\n')} />
    </div>
  );
}

/** The list and its file both end at the checkpoint. */
function Events({ newest }: { newest: number }): ReactNode {
  const { api } = useSession();
  const filters = useFilters();
  const position = (name: string, otherwise: number): number =>
    Math.min(Number(parseWhole(filters.get(name) ?? '') ?? otherwise), Number.MAX_SAFE_INTEGER);
  const [first, last] = [Math.max(position('first', 1), 1), Math.min(position('position', newest), newest)];
  const account = filters.get('account');
  const wanted = { account, after: first - 1, until: last };
  const order = filters.get('order') === 'asc' ? 'asc' : 'desc';

  const oldestFirst: FetchPage<JournalEvent> = async (cursor, signal) => {
    const page = await api.journal({ ...wanted, order: 'asc' }, { limit: PAGE_SIZE, cursor }).queryFn({ signal });
    // Positions have no gaps, but a standby may be behind the one that gave the checkpoint.
    if (!account && !page.next_cursor && (page.data.at(-1)?.position ?? first - 1) < last) {
      throw new Error('The journal ended before the checkpoint. Try again.');
    }
    return page;
  };

  const download = (
    <DownloadCsv
      file={['journal', account, first > 1 && `from-${first}`, `to-${last}`].filter(Boolean).join('-')}
      columns={CSV_COLUMNS}
      fetchPage={oldestFirst}
      actorOf={actorOf}
      rest={(event) => `For the rest, download again from position ${grouped(event.position + 1)}.`}
    />
  );
  const box = { className: 'short', inputMode: 'numeric', pattern: String.raw`\d+|[1-9]\d{0,2}(,\d{3})+` } as const;
  return (
    <Card title="Events" note="All that has happened to each account" tools={download}>
      <FilterForm names={['account', 'first', 'position']}>
        <OrderSelect />
        <FilterBox name="account" label="Account" placeholder="Account's UUID or ID" />
        <FilterBox name="first" label="From position" {...box} />
        <FilterBox name="position" label="To position" {...box} />
      </FilterForm>
      <PagedTable
        name="events"
        label="Events"
        pageSize={20}
        read={(paging) => api.journal({ ...wanted, order }, paging)}
        rowKey={(event) => String(event.position)}
        empty={<Empty title={newest === 0 ? 'The journal is empty' : 'No event matches these filters'} />}
        columns={COLUMNS}
        details={{
          label: (event) => `Details of event ${event.position}`,
          content: (event) => <EventDetails event={event} />,
        }}
      />
    </Card>
  );
}

function EventDetails({ event }: { event: JournalEvent }): ReactNode {
  return (
    <div className="pair">
      <Facts
        facts={[
          ['Meaning', MEANINGS.get(event.type)],
          ['ID', <Copyable what="the event's ID" text={event.id} />],
          ['Account', <AccountLink id={event.account_id} />],
          ['Version', grouped(event.version)],
          ['Recorded', <Time seconds of={event.recorded_at} />],
          ['Fell due', typeof event.data.due_at === 'string' && <Time seconds of={event.data.due_at} />],
          ['Actor', <Actor inFull id={actorOf(event)} />],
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
