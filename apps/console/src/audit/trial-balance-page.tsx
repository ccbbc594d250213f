import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { TrialBalance } from '../api/api';
import { DownloadCsv } from '../csv/download-csv';
import { asDay, dayLabel, lastInstantOf } from '../format/days';
import { type Figure, grouped } from '../format/figures';
import { DayRange } from '../navigation/day-range';
import { useFilters } from '../navigation/filters';
import { useSession } from '../session/session';
import { Card } from '../ui/page';
import { Empty, Loaded } from '../ui/states';
import { Table } from '../ui/table';
import { Badge, Muted } from '../ui/values';
import { AuditHeader } from './audit-header';

const MEANINGS: Partial<Record<string, string>> = {
  wallets: 'Owed to customers',
  'issued:purchased': 'Bought',
  'issued:promotional': 'Given away',
  'issued:plan': 'Issued by plans',
  'issued:replenish': 'Issued by auto-replenish',
  consumed: 'Spent',
  refunded: 'Given back',
  adjustments: 'Corrections',
  expired: 'Ended unspent',
  reversed: 'Top-ups taken back',
};

export function TrialBalancePage(): ReactNode {
  const { api, today } = useSession();
  const filters = useFilters();
  const asked = asDay(filters.get('as_of'));
  // The end of today is still in the future, where the ledger has no balance to give.
  const past = asked && asked < today ? asked : undefined;
  const read = api.trialBalance(past && lastInstantOf(past));
  const query = useQuery({ ...read, placeholderData: keepPreviousData });

  const tools = (
    <>
      <DayRange
        required
        labels={{ to: 'As of' }}
        days={{ to: past ?? today }}
        latest={today}
        filtersOf={({ to }) => ({ as_of: to })}
      />
      <DownloadCsv
        file={`trial-balance-${past ?? today}`}
        fetchPage={async (_, signal) => ({ data: (await read.queryFn({ signal })).ledger_accounts, next_cursor: null })}
        columns={{ ledger_account: (row) => row.name, debits: (row) => row.debits, credits: (row) => row.credits }}
      />
    </>
  );
  return (
    <>
      <AuditHeader />
      <Card
        title="Trial balance"
        note={past ? `Everything recorded by the end of ${dayLabel(past)} UTC` : 'Everything recorded so far'}
        tools={tools}
      >
        <Loaded query={query} rows={6}>
          {(books) =>
            books.ledger_accounts.length === 0 ? (
              <Empty title="Nothing was posted by this date" />
            ) : (
              <Books books={books} />
            )
          }
        </Loaded>
      </Card>
    </>
  );
}

function Books({ books: { ledger_accounts, total_debits, total_credits } }: { books: TrialBalance }): ReactNode {
  const verdict =
    total_debits === total_credits ? <Badge tone="good">Balanced</Badge> : <Badge tone="bad">Out of balance</Badge>;
  const figure = (value: Figure): ReactNode => (value ? grouped(value) : <Muted />);
  return (
    <Table
      label="Trial balance"
      rows={ledger_accounts}
      rowKey={({ name }) => name}
      columns={[
        { title: 'Ledger account', cell: ({ name }) => <code>{name}</code>, total: <>Total {verdict}</> },
        { title: 'Meaning', kind: 'prose', minor: true, cell: ({ name }) => <Muted>{MEANINGS[name]}</Muted> },
        {
          title: 'Debits',
          kind: 'figure',
          minor: true,
          cell: ({ debits }) => figure(debits),
          total: grouped(total_debits),
        },
        {
          title: 'Credits',
          kind: 'figure',
          minor: true,
          cell: ({ credits }) => figure(credits),
          total: grouped(total_credits),
        },
        {
          title: 'Net',
          kind: 'figure',
          cell: ({ debits, credits }) => <Net debit={BigInt(debits) - BigInt(credits)} />,
        },
      ]}
    />
  );
}

function Net({ debit }: { debit: bigint }): ReactNode {
  if (debit === 0n) return <Muted />;
  return (
    <>
      <strong>{grouped(debit < 0 ? -debit : debit)}</strong>{' '}
      <abbr className="muted" title={debit < 0 ? 'Credit' : 'Debit'}>
        {debit < 0 ? 'Cr' : 'Dr'}
      </abbr>
    </>
  );
}
