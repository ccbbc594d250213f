import type { ReactNode } from 'react';
import type { Entry } from '../api/api';
import { Actor } from '../audit/actor';
import { grouped } from '../format/figures';
import { Copyable } from '../ui/copyable';
import { Table } from '../ui/table';
import { type Fact, Facts, Text, Time } from '../ui/values';
import { commandFacts } from './entry-fields';

export function EntryDetails({ entry }: { entry: Entry }): ReactNode {
  const facts: Fact[] = [
    ['ID', <Copyable what="the entry's ID" text={entry.id} />],
    ['Occurred', <Time seconds of={entry.occurred_at} />],
    ['Recorded', <Time seconds of={entry.recorded_at} />],
    ['Balance after', grouped(entry.balance_after)],
    ['Actor', <Actor inFull id={entry.actor} />],
    ['Idempotency key', entry.idempotency_key && <code>{entry.idempotency_key}</code>],
    ['Reason', entry.reason && <Text of={entry.reason} />],
    ...commandFacts(entry),
    ...Object.entries(entry.metadata).map(([name, value]): Fact => [`metadata.${name}`, <Text of={value} />]),
  ];
  return (
    <div className="pair">
      <div className="card">
        <Table
          label="Postings"
          rows={entry.postings}
          rowKey={({ side }) => side}
          columns={[
            {
              title: 'Ledger account',
              kind: 'main',
              cell: ({ ledger_account }) => (
                <code>
                  <Text of={ledger_account} />
                </code>
              ),
            },
            { title: 'Debit', kind: 'figure', cell: ({ side, amount }) => side === 'debit' && grouped(amount) },
            { title: 'Credit', kind: 'figure', cell: ({ side, amount }) => side === 'credit' && grouped(amount) },
          ]}
        />
      </div>
      <Facts facts={facts} />
    </div>
  );
}
