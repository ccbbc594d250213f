import { Faults } from '../faults';
import type { FileRow } from '../file/columns';
import type { Table } from '../file/table';
import { ImportError } from '../import-error';
import type { Conventions, FileOptions, Note } from '../options';
import { TotalsFinder, type Totals } from '../totals/find';
import { grouped } from '../wording';
import { BadValue, Undecided } from './bad-value';
import { survey } from './conventions';
import { checkWorkedOut } from './spoiled';

const PLACES_SHOWN = 5;

/** One reading of a file, with what earlier ones have shown. */
export interface Pass {
  conventions: Conventions;
  /** Whether `conventions` already has all that the file shows. If not, a value that needs them throws `Undecided`. */
  surveyed: boolean;
  totals?: Totals;
  /** What `--totals` says. */
  doubtfulTotals: FileOptions['totals'];
  note: Note;
  onProgress?: (rows: number) => void;
}

export interface RowTaker {
  /** The fields that a total may add up, the likeliest first. */
  summed: readonly string[];
  take(row: FileRow, faults: Faults): void;
  takeTotal(row: FileRow): void;
}

/** The totals are not the rows that were taken for them along the way. */
class OtherTotals extends Error {
  constructor(readonly totals: Totals) {
    super();
  }
}

/**
 * Most files are read once. One is read again if a value reads two ways until the whole file is surveyed, or if a row
 * turns out to be a total after it was taken for an entry.
 */
export async function inPasses<T>(
  table: Table,
  given: FileOptions & { fractions?: boolean },
  listeners: Pick<Pass, 'note' | 'onProgress'>,
  read: (pass: Pass) => Promise<T>,
): Promise<T> {
  let pass: Pass = { ...listeners, conventions: given, surveyed: false, doubtfulTotals: given.totals };
  for (;;) {
    try {
      return await read(pass);
    } catch (error) {
      if (error instanceof OtherTotals) pass = { ...pass, totals: error.totals };
      else if (!(error instanceof Undecided) || pass.surveyed) throw error;
      else pass = { ...pass, conventions: await survey(table, given), surveyed: true };
    }
  }
}

/** Hands over the rows, with the totals apart, and gathers the faults that are found in them. */
export async function eachRow(table: Table, pass: Pass, taker: RowTaker): Promise<Faults> {
  const faults = new Faults();
  const finder = new TotalsFinder(taker.summed, pass.conventions, pass.surveyed);
  /** The places of the rows that were taken for totals, by their numbers. */
  const passedOver = new Map<number, string>();
  let { totals } = pass;
  let count = 0;

  function hand(row: FileRow): void {
    try {
      if (totals ? totals.has(count) : finder.isLikely(count)) {
        passedOver.set(count, row.place);
        taker.takeTotal(row);
      } else {
        checkWorkedOut(row, table.mapping);
        taker.take(row, faults);
      }
    } catch (error) {
      if (!(error instanceof BadValue) || (error instanceof Undecided && !pass.surveyed)) throw error;
      faults.add(row.place, error.message);
    }
    count++;
    pass.onProgress?.(count);
  }

  // The finder sees each row a little ahead, so a total at either end of the file needs no second reading.
  const waiting: FileRow[] = [];
  try {
    for await (const row of table.rows()) {
      const previous = waiting.at(-1);
      if (previous && !totals) finder.add(previous, false);
      if (waiting.push(row) > 2) hand(waiting.shift() as FileRow);
    }
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    waiting.forEach(hand);
    faults.throwAny(error.message);
  }
  const last = waiting.at(-1);
  if (last && !totals) finder.add(last, true);
  const found = (totals ??= chosen(finder.find(), pass));
  waiting.forEach(hand);
  if (found.size !== passedOver.size || [...passedOver.keys()].some((row) => !found.has(row))) {
    throw new OtherTotals(found);
  }

  if (count === 0) pass.note('The file has no rows.');
  reportTotals(found, passedOver, faults, pass);
  return faults;
}

/** The rows to take for totals, given what `--totals` says of the doubtful ones. */
function chosen(totals: Totals, { doubtfulTotals, note }: Pass): Totals {
  if (doubtfulTotals === 'skip') return totals;
  return new Map(
    [...totals].filter(([, { isLabelled, doubt, likelyEntry }]) => {
      if (doubtfulTotals === 'keep') return isLabelled && doubt === undefined;
      if (likelyEntry)
        note(`Warning: ${likelyEntry} is taken for no total, though ${doubt}. If it is one, pass --totals skip.`);
      return !likelyEntry;
    }),
  );
}

function reportTotals(totals: Totals, places: Map<number, string>, faults: Faults, pass: Pass): void {
  // A row that could not be read is missing from the sums.
  const areSumsWhole = !faults.any;
  for (const [row, { doubt, addsUp }] of totals) {
    if (doubt === undefined || pass.doubtfulTotals === 'skip' || !(addsUp || areSumsWhole)) continue;
    faults.add(
      places.get(row) ?? '',
      `this looks like a totals row: ${doubt}. To leave it out, pass --totals skip. If it is no total, pass --totals keep`,
    );
  }
  const shown = [...places.values()].slice(0, PLACES_SHOWN).join(', ');
  const more = places.size > PLACES_SHOWN ? ` and ${grouped(places.size - PLACES_SHOWN)} more` : '';
  if (places.size === 1) pass.note(`The totals row on ${shown} is not imported.`);
  if (places.size > 1) pass.note(`The totals rows on ${shown}${more} are not imported.`);
}
