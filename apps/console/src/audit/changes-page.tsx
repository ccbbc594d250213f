import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Change } from '../api/api';
import { pagesOf } from '../csv/collect';
import { DownloadCsv } from '../csv/download-csv';
import type { Cell } from '../csv/to-csv';
import { grouped } from '../format/figures';
import { FilterBox, FilterForm, FilterSelect } from '../navigation/filter-form';
import { useFilters } from '../navigation/filters';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Copyable } from '../ui/copyable';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import type { Column } from '../ui/table';
import { Badge, Facts, Muted, Text, Time } from '../ui/values';
import { Actor } from './actor';
import { AuditHeader } from './audit-header';
import { ChangeTerms } from './change-terms';
import { CHANGE_LABELS, subjectOf } from './change-text';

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
  { title: 'Terms', kind: 'prose', minor: true, cell: (change) => <ChangeTerms change={change} /> },
  {
    title: 'By',
    minor: true,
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
            actorOf={({ actor }) => actor}
            fetchPage={pagesOf((paging) => api.changes(filter, paging))}
          />
        }
      >
        <FilterForm names={['type', 'subject']}>
          <FilterSelect name="type" label="Type" options={{ '': 'All changes', ...CHANGE_LABELS }} />
          <FilterBox name="subject" label="Subject" placeholder="Plan, price or ID" />
        </FilterForm>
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
