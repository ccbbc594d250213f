import type { ReactNode } from 'react';
import { AccountLink } from '../accounts/account-link';
import type { Entry } from '../api/api';
import { Actor } from '../audit/actor';
import { grouped } from '../format/figures';
import { Copyable } from '../ui/copyable';
import { Table } from '../ui/table';
import { type Fact, Facts, Text, Time } from '../ui/values';

/** The fields that only some types of entry carry, with their labels. */
export const COMMAND_FIELDS = {
  category: 'Category',
  priority: 'Priority',
  expires_at: 'Expires',
  stripe_invoice_id: 'Invoice',
  entry_id: 'Refund of',
  grant_id: 'Grant',
  hold_id: 'Hold',
  member_id: 'Member',
  description: 'Description',
  agent_id: 'Agent ID',
  agent_name: 'Agent',
  agent_type: 'Agent type',
  source: 'Source',
  provider: 'Provider',
  model: 'Model',
  asset_id: 'Asset',
  conversation_id: 'Conversation',
  input_tokens: 'Input tokens',
  cached_input_tokens: 'Cached tokens',
  output_tokens: 'Output tokens',
  tool_call_count: 'Tool calls',
};

export function commandField(entry: Entry, field: string): string | number | undefined {
  const value: unknown = Reflect.get(entry, field);
  return typeof value === 'string' || typeof value === 'number' ? value : undefined;
}

function show(entry: Entry, field: string): ReactNode {
  const value = commandField(entry, field);
  if (value === undefined) return undefined;
  if (typeof value === 'number') return grouped(value);
  if (field === 'member_id') return <AccountLink id={value} />;
  return field === 'expires_at' ? <Time of={value} /> : <Text of={value} />;
}

export function EntryDetails({ entry }: { entry: Entry }): ReactNode {
  const facts: Fact[] = [
    ['ID', <Copyable what="the entry's ID" text={entry.id} />],
    ['Occurred', <Time seconds of={entry.occurred_at} />],
    ['Recorded', <Time seconds of={entry.recorded_at} />],
    ['Balance after', grouped(entry.balance_after)],
    ['Actor', <Actor inFull id={entry.actor} />],
    ['Idempotency key', entry.idempotency_key && <code>{entry.idempotency_key}</code>],
    ['Reason', entry.reason && <Text of={entry.reason} />],
    ...Object.entries(COMMAND_FIELDS).map(([field, label]): Fact => [label, show(entry, field)]),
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
