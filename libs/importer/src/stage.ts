import { EarlierRows } from './earlier';
import type { Faults } from './faults';
import { cellOf, withoutMerged, type FileRow } from './file/columns';
import type { Table } from './file/table';
import { contentOf, identityOf, rowsDigest } from './identity';
import { NumberList } from './number-list';
import { alikeNames } from './rows/alike-names';
import { BadValue, Undecided } from './rows/bad-value';
import { Blanks } from './rows/blanks';
import { eachRow, type Pass } from './rows/each-row';
import { ExportedAccounts } from './rows/exported-accounts';
import { COUNTS, SIZE_FIELDS } from './rows/fields';
import { Figures } from './rows/figures';
import { asCommandRow, isLedgerExport, sequenceOf } from './rows/ledger-export';
import { isCounted } from './rows/parts';
import { PassedOver } from './rows/passed-over';
import { noAccount, readRow, type Row, type RowReading } from './rows/row';
import { checkNames } from './rows/spoiled';
import type { Terms } from './rows/terms';
import { UnreadCounts } from './rows/unread-counts';
import { Spool } from './spool';
import { Summary } from './summary';
import { Timeline } from './timeline';
import { isPlainTotal } from './totals/shapes';

const [MAX_PRICES, MAX_COUNTS, MAX_MEMBERS] = [1000, 100, 10_000];

/** A whole file, understood: its rows on disk, and in memory only a few numbers for each. */
export class Staged {
  readonly rows = new Spool<Row>();
  readonly timeline = new Timeline();
  readonly summary = new Summary();
  /** Two numbers a row. */
  readonly identities = new NumberList();
  /** The indexes of rows that name another entry. */
  readonly referring: number[] = [];
  /** The indexes of top-ups that expire. */
  readonly expiring = new NumberList();
  /** The prices that rows name, each with what its rows count. */
  readonly prices = new Map<string, Set<string>>();
  /** The first of the members that rows name. */
  readonly members = new Set<string>();
  readonly earlier = new EarlierRows();
  /** The indexes of rows whose keys rest on a merged cell. */
  readonly merged = new NumberList();
  /** Empty unless the file has no times. */
  digest = '';
  /** What earlier releases guessed at. These stop the file, unless all of it is in already. */
  guesses: string[] = [];
  listed = false;
  mayRepeat = false;
  exported?: ExportedAccounts;

  /** `moment` places the row in the order of sending. */
  add(row: Row, moment: number | undefined): void {
    const { entry_id, grant_id, expires_at, price, member } = row.body;
    if (entry_id ?? grant_id) this.referring.push(this.rows.length);
    if (expires_at !== undefined) this.expiring.push(this.rows.length);
    if (price !== undefined) this.addCounts(price, row);
    if (member !== undefined && !this.members.has(member) && this.members.size < MAX_MEMBERS) {
      this.members.add(Buffer.from(member).toString());
    }
    this.mayRepeat ||= row.mayRepeat === true;
    this.timeline.add(row.account, moment);
    for (const half of identityOf(row)) this.identities.push(half);
    this.summary.add(row);
    this.rows.push(row);
  }

  close(): void {
    this.rows.close();
    this.earlier.close();
  }

  private addCounts(price: string, { body }: Row): void {
    if (!this.prices.has(price) && this.prices.size < MAX_PRICES) this.prices.set(price, new Set());
    const counts = this.prices.get(price);
    if (!counts || counts.size >= MAX_COUNTS) return;
    if (counts.size === 0 && Object.entries(body).some(([field, value]) => isCounted(field) && value !== undefined)) {
      counts.add('calls');
    }
    for (const [name, count] of Object.entries(body.quantities ?? {})) if (count > 0) counts.add(name);
  }
}

export async function stage(table: Table, terms: Terms, pass: Pass): Promise<Staged> {
  const staged = new Staged();
  try {
    await fill(staged, table, terms, pass);
    return staged;
  } catch (error) {
    staged.close();
    throw error;
  }
}

async function fill(staged: Staged, table: Table, terms: Terms, pass: Pass): Promise<void> {
  const { conventions, note } = pass;
  const { mapping } = table;
  const reading = { terms, conventions, figures: new Figures(terms, conventions, note) };
  const readingOfExport = { ...reading, terms: { ...terms, reverses: true } };
  const [passedOver, blanks, unreadCounts] = [
    new PassedOver(mapping, terms),
    new Blanks(terms),
    new UnreadCounts(mapping),
  ];
  const digest = rowsDigest();
  let [hasTimes, usesDefaultAccount, anchor] = [false, false, -1];

  /** The digest is of the file as every release has read it, or the rows that are in would get new keys. */
  function addToDigest(row: Row, fileRow: FileRow): void {
    hasTimes ||= row.body.occurred_at !== undefined;
    if (!hasTimes) digest.add(row, cellOf(fileRow, 'account') !== undefined);
  }

  function takeTotal(fileRow: FileRow): void {
    const unmerged = withoutMerged(fileRow);
    const row = isPlainTotal(unmerged) ? undefined : readAsEarlier(unmerged, reading);
    if (!row) return;
    addToDigest(row, unmerged);
    staged.earlier.add({ row });
  }

  function takeMerged(row: Row, fileRow: FileRow): Row {
    const [index, unmerged] = [staged.rows.length, withoutMerged(fileRow)];
    const earlier = readAsEarlier(unmerged, reading);
    addToDigest(earlier ?? row, earlier ? unmerged : fileRow);
    if (earlier?.account === row.account && earlier.id === row.id) {
      if (contentOf(earlier) === contentOf(row)) return row;
      if (row.id !== undefined) return { ...row, unmerged: { type: earlier.type, ...earlier.body } };
    }
    staged.merged.push(index);
    if (earlier) staged.earlier.add({ row: earlier, merged: { index, anchor } });
    return row;
  }

  function read(fileRow: FileRow, faults: Faults): ReturnType<typeof readRow> {
    if (isLedgerExport(fileRow.layout)) return readRow(asCommandRow(fileRow, terms), readingOfExport);
    try {
      const row = readRow(fileRow, reading);
      if (typeof row !== 'string') checkNames(fileRow, mapping);
      return row;
    } catch (error) {
      // The account is read last, and another fault must not hide that there is none.
      const { message } = noAccount(fileRow);
      const lacksAccount = terms.account === undefined && !fileRow.layout.fields.has('account');
      if (lacksAccount && error instanceof BadValue && error.message !== message) faults.add(fileRow.place, message);
      throw error;
    }
  }

  function take(fileRow: FileRow, faults: Faults): void {
    passedOver.watch(fileRow);
    let row: ReturnType<typeof readRow> | undefined;
    try {
      row = read(fileRow, faults);
    } finally {
      blanks.watch(fileRow, typeof row !== 'string');
    }
    if (typeof row === 'string') return staged.summary.leaveOut(row);
    if (row.body.price !== undefined) unreadCounts.watch(fileRow);

    if (fileRow.merged) row = takeMerged(row, fileRow);
    else {
      anchor = staged.rows.length;
      addToDigest(row, fileRow);
    }

    const exported = isLedgerExport(fileRow.layout);
    const time = row.body.occurred_at === undefined ? undefined : Date.parse(row.body.occurred_at);
    usesDefaultAccount ||= cellOf(fileRow, 'account') === undefined;
    if (exported) (staged.exported ??= new ExportedAccounts()).add(fileRow, row);
    staged.listed ||= fileRow.listed === true;
    staged.add(row, exported ? sequenceOf(fileRow) : time);
  }

  const counts = [...COUNTS, ...[...mapping.columns.keys()].filter(isCounted)];
  const summed = terms.price === undefined ? [...SIZE_FIELDS, ...counts] : [...counts, ...SIZE_FIELDS];
  const faults = await eachRow(table, pass, { summed, take, takeTotal });
  const [unread, guesses] = [passedOver.stops(), [...blanks.stops(), ...unreadCounts.stops()]];
  // A total may have hidden a column of dates from an earlier release.
  if (faults.any || (unread.length > 0 && !staged.earlier.any)) {
    faults.throwAny(...(faults.any ? passedOver.advice() : []), ...guesses, ...unread);
  }
  staged.guesses = [...guesses, ...unread];

  if (staged.rows.length === 0) return;
  [...passedOver.notes(), ...unreadCounts.notes(), ...alikeNames(staged.timeline.accounts)].forEach(note);
  if (!terms.history) staged.exported?.warnings().forEach(note);
  if (terms.account !== undefined && !usesDefaultAccount) {
    note('--account is not used, because every row names its own. To override them, --ignore their column.');
  }
  if (!hasTimes) staged.digest = digest.value();
  if (staged.summary.from === undefined) note('The file has no times, so its entries are dated now.');
}

/** The entry that an earlier release would have made of a row, if any. */
function readAsEarlier(fileRow: FileRow, { terms, conventions }: RowReading): Row | undefined {
  const figures = new Figures(terms, conventions, () => undefined);
  try {
    const row = readRow(fileRow, { terms: { ...terms, undated: 'now' }, conventions, figures });
    return typeof row === 'string' ? undefined : row;
  } catch (error) {
    if (error instanceof BadValue && !(error instanceof Undecided)) return undefined;
    throw error;
  }
}
