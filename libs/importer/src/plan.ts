import type { EntryType } from '@app/domain';
import type { EarlierRows } from './earlier';
import { Faults, stopFor } from './faults';
import { withTable } from './file/table';
import { contentOf, derivedKey, withoutOccurrence } from './identity';
import { quoted } from './import-error';
import type { Note, ReadOptions } from './options';
import { inPasses } from './rows/each-row';
import { entryVocabulary, type Body } from './rows/fields';
import { withoutPastExpiry } from './rows/ledger-export';
import type { Row } from './rows/row';
import { termsOf } from './rows/terms';
import { UUID } from './rows/values';
import { stage, type Staged } from './stage';
import type { AccountRows } from './timeline';

/** A row as it will be sent. */
export interface PlannedRow extends Pick<Row, 'place' | 'exact' | 'mayRepeat' | 'unmerged'> {
  /** Its place among the rows that are sent, as the file has them. */
  index: number;
  item: Body & { type: EntryType; account: string; idempotency_key: string };
  /** Its `entry_id` or `grant_id` is the `id` of another row, whose entry gets an id of the ledger's own. */
  refersToRow: boolean;
  /** Another row refers to this one. */
  referredTo: boolean;
}

/** A file that was checked whole and is ready to send. */
export interface Plan {
  rowCount: number;
  /** The rows that a flag left out. They are not among `rowCount`. */
  leftOut: number;
  accountCount: number;
  accounts(): Iterable<string>;
  /** Set if the file is a ledger's export, which knows an account by its UUID and may have its `external_id`. */
  exported?: { externalIds: ReadonlyMap<string, string> };
  /** Oldest first. */
  rows(): Generator<PlannedRow>;
  row(index: number): PlannedRow;
  byAccount(): Generator<AccountRows>;
  /** The top-ups that the file gives an `expires_at`. */
  expiring(): Generator<PlannedRow>;
  /** The prices that rows name, each with its rows' `quantities`, and `calls` if they count anything at all. */
  prices: ReadonlyMap<string, ReadonlySet<string>>;
  members: ReadonlySet<string>;
  earlier: EarlierRows;
  /** The key that a row of this file would have, without its count among identical rows. */
  keyStem(row: Row): string;
  /** The earliest time of the file. */
  from?: string;
  /** Whether any row may. */
  mayRepeat: boolean;
  notes: readonly string[];
  summary: readonly string[];
  close(): void;
}

/**
 * Reads and checks a whole file, with no server. Throws `ImportError` if any of it is not understood.
 * A file that earlier releases guessed at is let through if `isIn` finds that it would add nothing.
 */
export async function planImport(
  path: string,
  options: ReadOptions = {},
  onProgress?: (rows: number) => void,
  isIn?: (plan: Plan) => Promise<boolean>,
): Promise<Plan> {
  const notes = new Set<string>();
  const note: Note = (text) => notes.add(text);
  const staged = await withTable(path, options, entryVocabulary(options), note, (table) => {
    const terms = termsOf(options, table.mapping);
    const fractions = terms.scale !== undefined || table.mapping.columns.has('cost');
    return inPasses(table, { ...options, fractions }, { note, onProgress }, (pass) => stage(table, terms, pass));
  });
  try {
    const plan = planOf(staged, [...notes]);
    if (staged.guesses.length === 0) return plan;
    if (!(await isIn?.(plan))) stopFor(staged.guesses);
    const warning = 'Warning: all of this file is in already, and stays as it went in. A new file like it would stop:';
    return { ...plan, notes: [...plan.notes, warning, ...staged.guesses] };
  } catch (error) {
    staged.close();
    throw error;
  }
}

export function rowName(account: string, id: string): string {
  return `${account}\0${id}`;
}

/** The field by which a row of this type names another entry. */
export function referenceField(type: EntryType): 'entry_id' | 'grant_id' {
  return type === 'expiry' ? 'grant_id' : 'entry_id';
}

function planOf(staged: Staged, notes: string[]): Plan {
  const faults = new Faults();
  const order = staged.timeline.oldestFirst(staged.listed);
  const occurrences = countIdentical(staged, order, faults);
  const referred = findReferredRows(staged, faults);
  faults.throwAny();
  const { rows, timeline, digest, exported, expiring, prices, mayRepeat, summary } = staged;

  function planned(index: number): PlannedRow {
    const row = exported ? withoutPastExpiry(rows.at(index), exported.end) : rows.at(index);
    const { place, id, account, type, exact, mayRepeat } = row;
    const reference = referenceOf(row);
    const refersToRow = reference !== undefined && referred.has(rowName(account, reference));
    // The rest of an export may be left out, and a grant that rolled over has no entry: the amount alone must do.
    const body = exported && !refersToRow ? { ...row.body, entry_id: undefined, grant_id: undefined } : row.body;
    const idempotency_key = id ?? derivedKey(row, occurrences[index] ?? 1, digest);
    const referredTo = id !== undefined && referred.has(rowName(account, id));
    return {
      index,
      place,
      item: { type, account, idempotency_key, ...body },
      refersToRow,
      referredTo,
      exact,
      mayRepeat,
      unmerged: row.unmerged,
    };
  }

  return {
    rowCount: rows.length,
    leftOut: summary.leftOut,
    accountCount: timeline.accounts.size,
    accounts: () => timeline.accounts.keys(),
    *rows() {
      for (const index of order) yield planned(index);
    },
    row: planned,
    byAccount: () => timeline.byAccount(order),
    *expiring() {
      for (let at = 0; at < expiring.length; at++) yield planned(expiring.at(at));
    },
    exported,
    prices,
    members: staged.members,
    earlier: staged.earlier,
    keyStem: (row) => row.id ?? withoutOccurrence(derivedKey(row, 1, digest)),
    from: summary.from,
    mayRepeat,
    notes,
    summary: summary.lines(),
    close: () => staged.close(),
  };
}

/** Numbers each row among those identical to it, from 1. Rows that share an id must be identical. */
function countIdentical({ rows, identities, merged }: Staged, order: Uint32Array, faults: Faults): Uint32Array {
  const half = (index: number, which: number): number => identities.at(index * 2 + which);
  const compare = (a: number, b: number): number => half(a, 0) - half(b, 0) || half(a, 1) - half(b, 1);
  const occurrences = new Uint32Array(rows.length).fill(1);
  // A row that has merged cells is counted after its like, which then keep the keys that they have always had.
  const isMerged = new Uint8Array(rows.length);
  for (let at = 0; at < merged.length; at++) isMerged[merged.at(at)] = 1;
  let previous: number | undefined;

  for (const index of order.toSorted((a, b) => compare(a, b) || (isMerged[a] ?? 0) - (isMerged[b] ?? 0))) {
    if (previous !== undefined && compare(previous, index) === 0) {
      occurrences[index] = (occurrences[previous] ?? 0) + 1;
      const row = rows.at(index);
      const other = row.id === undefined ? undefined : rows.at(previous);
      if (other && contentOf(other) !== contentOf(row)) {
        faults.add(
          row.place,
          `id ${quoted(row.id)} is also the id of a different row, on ${other.place}. If the column is not unique, pass --keep id`,
        );
      }
    }
    previous = index;
  }
  return occurrences;
}

function findReferredRows({ rows, referring }: Staged, faults: Faults): Set<string> {
  const wanted = new Set<string>();
  for (const index of referring) {
    const row = rows.at(index);
    wanted.add(rowName(row.account, referenceOf(row) ?? ''));
  }
  const found = new Set<string>();
  for (let index = 0; found.size < wanted.size && index < rows.length; index++) {
    const { account, id } = rows.at(index);
    if (id !== undefined && wanted.has(rowName(account, id))) found.add(rowName(account, id));
  }
  for (const index of referring) {
    const row = rows.at(index);
    const reference = referenceOf(row) ?? '';
    if (UUID.test(reference) || found.has(rowName(row.account, reference))) continue;
    const field = referenceField(row.type);
    faults.add(
      row.place,
      `${field} ${quoted(reference)} is neither a UUID nor the id of one of this account's rows. To keep the column as metadata, pass --keep ${field}`,
    );
  }
  return found;
}

function referenceOf({ body }: Row): string | undefined {
  return body.entry_id ?? body.grant_id;
}
