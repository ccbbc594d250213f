import { cellOf, type FileRow } from './file/columns';
import type { Table } from './file/table';
import { identityOf, rowsDigest } from './identity';
import { NumberList } from './number-list';
import { eachRow, type Pass } from './rows/each-row';
import { ExportedAccounts } from './rows/exported-accounts';
import { SIZE_FIELDS } from './rows/fields';
import { Figures } from './rows/figures';
import { asCommandRow, isLedgerExport, sequenceOf } from './rows/ledger-export';
import { isCounted } from './rows/parts';
import { PassedOver } from './rows/passed-over';
import { readRow, type Row } from './rows/row';
import type { Terms } from './rows/terms';
import { Spool } from './spool';
import { Summary } from './summary';
import { Timeline } from './timeline';

const MAX_PRICES = 1000;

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
  /** The prices that rows name, each with whether any of its rows counts something. */
  readonly prices = new Map<string, boolean>();
  /** Empty unless the file has no times. */
  digest = '';
  listed = false;
  mayRepeat = false;
  exported?: ExportedAccounts;

  /** `moment` places the row in the order of sending. */
  add(row: Row, moment: number | undefined): void {
    const { entry_id, grant_id, expires_at, price } = row.body;
    if (entry_id ?? grant_id) this.referring.push(this.rows.length);
    if (expires_at !== undefined) this.expiring.push(this.rows.length);
    if (price !== undefined && !this.prices.get(price) && this.prices.size < MAX_PRICES) {
      this.prices.set(
        price,
        Object.entries(row.body).some(([field, value]) => isCounted(field) && value !== undefined),
      );
    }
    this.mayRepeat ||= row.mayRepeat === true;
    this.timeline.add(row.account, moment);
    for (const half of identityOf(row)) this.identities.push(half);
    this.summary.add(row);
    this.rows.push(row);
  }
}

export async function stage(table: Table, terms: Terms, pass: Pass): Promise<Staged> {
  const staged = new Staged();
  try {
    await fill(staged, table, terms, pass);
    return staged;
  } catch (error) {
    staged.rows.close();
    throw error;
  }
}

async function fill(staged: Staged, table: Table, terms: Terms, pass: Pass): Promise<void> {
  const { conventions, note } = pass;
  const reading = { terms, conventions, figures: new Figures(terms, conventions, note) };
  const readingOfExport = { ...reading, terms: { ...terms, reverses: true } };
  const passedOver = new PassedOver(table.mapping, terms);
  const digest = rowsDigest();
  let [hasTimes, usesDefaultAccount] = [false, false];

  const faults = await eachRow(table, SIZE_FIELDS, pass, (fileRow: FileRow) => {
    passedOver.watch(fileRow);
    const exported = isLedgerExport(fileRow.layout);
    const row = exported ? readRow(asCommandRow(fileRow, terms), readingOfExport) : readRow(fileRow, reading);
    if (typeof row === 'string') return staged.summary.leaveOut(row);

    const time = row.body.occurred_at === undefined ? undefined : Date.parse(row.body.occurred_at);
    const namesItsAccount = cellOf(fileRow, 'account') !== undefined;
    hasTimes ||= time !== undefined;
    usesDefaultAccount ||= !namesItsAccount;
    if (!hasTimes) digest.add(row, namesItsAccount);
    if (exported) (staged.exported ??= new ExportedAccounts()).add(fileRow, row);
    staged.listed ||= fileRow.listed === true;
    staged.add(row, exported ? sequenceOf(fileRow) : time);
  });
  faults.throwAny(...(faults.any ? passedOver.advice() : []), ...passedOver.stops());

  if (staged.rows.length === 0) return;
  passedOver.notes().forEach(note);
  if (!terms.history) staged.exported?.warnings().forEach(note);
  if (terms.account !== undefined && !usesDefaultAccount) {
    note('--account is not used, because every row names its own. To override them, --ignore their column.');
  }
  if (hasTimes) return;
  staged.digest = digest.value();
  note('The file has no times, so its entries are dated now.');
}
