import type { EntryType } from '@app/domain';
import { Faults } from './faults';
import { openSource } from './file/source';
import { openTable, type Table } from './file/table';
import { contentOf, derivedKey } from './identity';
import { ImportError, quoted } from './import-error';
import type { Note, ReadOptions } from './options';
import { BadValue, explaining, Undecided } from './rows/bad-value';
import { surveyConventions } from './rows/conventions';
import { readField, UUID } from './rows/fields';
import { withoutPastExpiry } from './rows/ledger-export';
import type { Body, Defaults, Row } from './rows/row';
import { stage, type Reading, type Staged } from './stage';

/** A row as it will be sent. */
export interface PlannedRow {
  place: string;
  item: Body & { type: EntryType; account: string; idempotency_key: string };
  /** Its `entry_id` or `grant_id` is the `id` of another row, whose entry gets an id of the ledger's own. */
  refersToRow: boolean;
  /** Another row refers to this one. */
  referredTo: boolean;
}

/** A file that was checked whole and is ready to send. */
export interface Plan {
  rowCount: number;
  accountCount: number;
  accounts(): Iterable<string>;
  /** Set if the file is a ledger's export, which knows an account by its UUID and may have its `external_id`. */
  exported?: { externalIds: ReadonlyMap<string, string> };
  /** Oldest first. */
  rows(): Generator<PlannedRow>;
  notes: readonly string[];
  close(): void;
}

/** Reads and checks a whole file, with no server. Throws `ImportError` if any of it is not understood. */
export async function planImport(
  path: string,
  options: ReadOptions = {},
  onProgress?: (rows: number) => void,
): Promise<Plan> {
  const notes = new Set<string>();
  const note: Note = (text) => notes.add(text);
  const reading = { defaults: defaultsOf(options), conventions: options, surveyed: false, note, onProgress };
  const source = await openSource(path);
  let staged: Staged | undefined;
  try {
    staged = await stageSurveyed(await openTable(source, options, note), reading);
    return planOf(staged, [...notes]);
  } catch (error) {
    staged?.rows.close();
    throw error;
  } finally {
    source.close();
  }
}

export function rowName(account: string, id: string): string {
  return `${account}\0${id}`;
}

function defaultsOf({ account, type = 'consume' }: ReadOptions): Defaults {
  if (account?.trim() === '') throw new ImportError('--account is empty');
  try {
    return {
      account:
        account === undefined
          ? undefined
          : explaining('--account', account, () => readField('account', account.trim(), {})),
      type: explaining('--type', type, () => readField('type', type, {})),
    };
  } catch (error) {
    throw error instanceof BadValue ? new ImportError(error.message.replace(/\. To keep.*/, '')) : error;
  }
}

/** Most files have nothing that reads two ways, and are read once. The others are surveyed, then read again. */
async function stageSurveyed(table: Table, reading: Reading): Promise<Staged> {
  try {
    return await stage(table, reading);
  } catch (error) {
    if (!(error instanceof Undecided)) throw error;
    return stage(table, {
      ...reading,
      conventions: await surveyConventions(table, reading.conventions),
      surveyed: true,
    });
  }
}

function planOf(staged: Staged, notes: string[]): Plan {
  const faults = new Faults();
  const order = staged.timeline.oldestFirst(staged.listed);
  const occurrences = countIdentical(staged, order, faults);
  const referred = findReferredRows(staged, faults);
  faults.throwAny();
  const { rows, timeline, digest, exported } = staged;

  function planned(index: number): PlannedRow {
    const row = exported ? withoutPastExpiry(rows.at(index), exported.end) : rows.at(index);
    const { place, id, account, type, body } = row;
    const reference = referenceOf(row);
    const refersToRow = reference !== undefined && referred.has(rowName(account, reference));
    // The rest of an export may be left out, and a grant that rolled over has no entry: the amount alone must do.
    if (exported && !refersToRow) body.entry_id = body.grant_id = undefined;
    const idempotency_key = id ?? derivedKey(row, occurrences[index] ?? 1, digest);
    const referredTo = id !== undefined && referred.has(rowName(account, id));
    return { place, item: { type, account, idempotency_key, ...body }, refersToRow, referredTo };
  }

  return {
    rowCount: rows.length,
    accountCount: timeline.accountCount,
    accounts: () => timeline.accounts,
    *rows() {
      for (const index of order) yield planned(index);
    },
    exported,
    notes,
    close: () => rows.close(),
  };
}

/** Numbers each row among those identical to it, from 1. Rows that share an id must be identical. */
function countIdentical({ rows, identities }: Staged, order: Uint32Array, faults: Faults): Uint32Array {
  const half = (index: number, which: number): number => identities.at(index * 2 + which);
  const compare = (a: number, b: number): number => half(a, 0) - half(b, 0) || half(a, 1) - half(b, 1);
  const occurrences = new Uint32Array(rows.length).fill(1);
  let previous: number | undefined;

  for (const index of order.toSorted(compare)) {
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
    const field = row.type === 'refund' ? 'entry_id' : 'grant_id';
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
