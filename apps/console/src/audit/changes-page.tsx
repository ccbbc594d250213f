import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Change } from '../api/api';
import { pagesOf } from '../csv/collect';
import { DownloadCsv } from '../csv/download-csv';
import type { Cell } from '../csv/to-csv';
import { grouped } from '../format/figures';
import { useFilters } from '../navigation/filters';
import { PagedTable } from '../navigation/paged-table';
import { useDraft } from '../navigation/use-draft';
import { useSession } from '../session/session';
import { Copyable } from '../ui/copyable';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import type { Column } from '../ui/table';
import { Badge, Facts, Muted, Text, Time } from '../ui/values';
import { Actor } from './actor';
import { AuditHeader } from './audit-header';
import { CHANGE_LABELS, subjectOf, summaryOf } from './change-text';

const TYPES = Object.keys(CHANGE_LABELS) as Change['type'][];

const COLUMNS: Column<Change>[] = [
  { title: 'No.', kind: 'figure', minor: true, cell: ({ number }) => <Muted>{grouped(number)}</Muted> },
  { title: 'Recorded', minor: true, cell: ({ recorded_at }) => <Time seconds of={recorded_at} /> },
  { title: 'Change', cell: ({ type }) => <Badge>{CHANGE_LABELS[type]}</Badge> },
  {
    title: 'Subject',
    cell(change) {
      const { label, history } = subjectOf(change);
      return (
        <span className="clipped">
          <Link className="name" to={history}>
            <Text of={label} />
          </Link>
        </span>
      );
    },
  },
  { title: 'Terms', kind: 'main', minor: true, cell: (change) => <Text of={summaryOf(change)} /> },
  {
    title: 'By',
    cell: ({ actor }) => (
      <span className="clipped">
        <Actor id={actor} />
      </span>
    ),
  },
];

const CSV_COLUMNS: Record<string, (change: Change) => Cell> = {
  number: (change) => change.number,
  type: (change) => change.type,
  recorded_at: (change) => change.recorded_at,
  actor: (change) => change.actor,
  data: (change) => JSON.stringify(change.data),
  previous_hash: (change) => change.previous_hash,
  hash: (change) => change.hash,
};

export function ChangesPage(): ReactNode {
  const { api } = useSession();
  const filters = useFilters();
  const filter = { type: TYPES.find((type) => type === filters.get('type')), subject: filters.get('subject') };
  const filtered = Boolean(filter.type ?? filter.subject);
  const [typed, setTyped] = useDraft(filter.subject ?? '');

  return (
    <>
      <AuditHeader />
      <Card
        title={filter.subject ? 'History' : 'Change log'}
        note="Who changed a plan, a price, a key or a webhook, newest first. A subject leads to its history."
        tools={
          <DownloadCsv
            file="changes"
            columns={CSV_COLUMNS}
            fetchPage={pagesOf((paging) => api.changes(filter, paging))}
          />
        }
      >
        <form
          className="filters tools"
          onSubmit={(event) => {
            event.preventDefault();
            filters.set({ subject: typed });
          }}
        >
          <select
            aria-label="Type"
            value={filter.type ?? ''}
            onChange={({ target }) => filters.set({ type: target.value })}
          >
            <option value="">All changes</option>
            {TYPES.map((type) => (
              <option key={type} value={type}>
                {CHANGE_LABELS[type]}
              </option>
            ))}
          </select>
          <input
            aria-label="Subject"
            placeholder="Plan, price or ID"
            maxLength={255}
            value={typed}
            onChange={({ target }) => setTyped(target.value)}
          />
          <button className="button">Find</button>
          {filtered && (
            <button
              type="button"
              className="button quiet"
              onClick={() => filters.set({ type: undefined, subject: undefined })}
            >
              Clear filters
            </button>
          )}
        </form>
        <PagedTable
          name="changes"
          label="Changes"
          pageSize={20}
          read={(paging) => api.changes(filter, paging)}
          rowKey={({ number }) => String(number)}
          empty={<Empty title={filtered ? 'No change matches these filters' : 'Nothing has been changed yet'} />}
          columns={COLUMNS}
          details={{
            label: ({ number }) => `Details of change ${number}`,
            content: (change) => <ChangeDetails change={change} />,
          }}
        />
      </Card>
    </>
  );
}

function ChangeDetails({ change }: { change: Change }): ReactNode {
  return (
    <div className="pair">
      <Facts
        facts={[
          ['Recorded', <Time seconds of={change.recorded_at} />],
          ['Actor', <Actor inFull id={change.actor} />],
          ['Hash', <Copyable what="the hash" text={change.hash} />],
          [
            'Previous hash',
            change.previous_hash ? <code>{change.previous_hash}</code> : <Muted>None: the first change</Muted>,
          ],
        ]}
      />
      <Copyable block what="the change's data" text={JSON.stringify(change.data, null, 2)} />
    </div>
  );
}
