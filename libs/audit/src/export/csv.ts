import { ENTRY_FIELDS, type EntryEvent, entryOf, isEntry } from '@app/domain';
import type { SealedEvent } from '@app/journal';
import { stringify } from 'csv-stringify/sync';
import { accountKey } from '../account-key';

/** Spreadsheets and scripts count on these staying where they are. */
// prettier-ignore
const FIRST_COLUMNS = [
  'position', 'id', 'account_id', 'external_id', 'sequence', 'type', 'delta', 'balance_after', 'debit', 'credit',
  'occurred_at', 'recorded_at', 'actor', 'idempotency_key', 'reason', 'metadata',
  'category', 'priority', 'expires_at', 'stripe_invoice_id', 'entry_id', 'grant_id', 'member_id', 'hold_id',
  'asset_id', 'agent_id', 'agent_name', 'agent_type', 'source', 'provider', 'model', 'conversation_id', 'description',
  'input_tokens', 'cached_input_tokens', 'output_tokens', 'tool_call_count',
  'payment_id', 'paid', 'cost', 'price', 'quantities', 'overdraw', 'price_version', 'settled', 'settled_amount',
];

const COLUMNS = [...new Set([...FIRST_COLUMNS, ...Object.values(ENTRY_FIELDS).flatMap(Object.keys)])];

/** Text that already has apostrophes before such a character gets one more, so that `import` can take one off. */
const FORMULA = /^'* *[-=+@\t\r\n＝＋－＠]/;

/** RFC 4180. Cells with the separators of other locales are quoted too. */
const DIALECT = { record_delimiter: 'windows', quoted_match: /[;\t\r\n]/ } as const;

/** The entries among the events, as a spreadsheet. An account's opening, which names it, comes before its entries. */
export async function* asCsv(pages: AsyncIterable<readonly SealedEvent[]>): AsyncGenerator<string> {
  const externalIds = new Map<string, string>();
  // Held back until the ledger has answered, so that a refused export writes nothing.
  let rows: unknown[][] = [COLUMNS];
  for await (const events of pages) {
    for (const event of events) {
      if (isEntry(event)) rows.push(rowOf(event, externalIds.get(accountKey(event.account_id))));
      else if (event.type === 'account_opened' && event.data.external_id !== null) {
        externalIds.set(accountKey(event.account_id), event.data.external_id);
      }
    }
    yield stringify(rows, DIALECT);
    rows = [];
  }
}

function rowOf(event: EntryEvent & { position: number }, external_id: string | undefined): unknown[] {
  const entry = entryOf(event);
  const cells: Record<string, unknown> = {
    ...entry,
    position: event.position,
    external_id,
    debit: entry.postings[0].ledger_account,
    credit: entry.postings[1].ledger_account,
    metadata: Object.keys(entry.metadata).length === 0 ? null : entry.metadata,
  };
  return COLUMNS.map((column) => asText(cells[column]));
}

/** A spreadsheet takes a cell that starts with an apostrophe for text. Numbers need none, negative or not. */
function asText(cell: unknown): unknown {
  if (cell === true || (typeof cell === 'object' && cell !== null)) return JSON.stringify(cell);
  return typeof cell === 'string' && FORMULA.test(cell) ? `'${cell}` : cell;
}
