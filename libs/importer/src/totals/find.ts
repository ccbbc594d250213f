import { cellOf, type FileRow } from '../file/columns';
import { NumberList } from '../number-list';
import type { Conventions } from '../options';
import { BadValue, Undecided } from '../rows/bad-value';
import { readDecimal } from '../rows/numbers';
import { counted } from '../wording';
import { isIdentified, Shapes, sharesItsTexts, type Oddity, type Shape } from './shapes';

/** A row's decimal places are kept in one number with its shape. */
const PLACES = 16;
/** A number that reads in one way only. */
const SIMPLE = /^-?\d{1,15}(?:\.(\d\d?|\d{4,15}))?$/;
/** How many earlier places a sum may start from. */
const MAX_STARTS = 32;
const ROWS_KEPT = 50;
/** A row that is like the rest gets a warning for being the sum of this many, and stops for that many. */
const [ODD_SUM, UNLIKELY_SUM] = [3, 10];
/** What adding in binary fractions can lose, as a share of the sum. */
const NOISE = 1e-11;

/** A row that is, or may be, a total. */
export interface Total {
  /** Why it may be one, where the file does not settle that. */
  doubt?: string;
  isLabelled: boolean;
  addsUp: boolean;
  /** Set, to its place, if it is more like an entry than a total. */
  likelyEntry?: string;
}

/** By the rows' numbers, from 0. */
export type Totals = ReadonlyMap<number, Total>;

type OddShape = Shape & Oddity;

/**
 * Finds totals and subtotals: rows that are unlike the rest, and equal the sum of the rows just above or below them.
 * It keeps two numbers a row. Its sums are doubles, since nothing is charged from them.
 */
export class TotalsFinder {
  private readonly shapes: Shapes;
  private readonly figures = new NumberList();
  private readonly forms = new NumberList();
  /** The file's first rows, and its latest, to compare a row at either end with. */
  private readonly head: FileRow[] = [];
  private readonly tail: FileRow[] = [];
  private mostPlaces = 0;

  /** A row's figure is the first of the `summed` fields that it has a column for. */
  constructor(
    private readonly summed: readonly string[],
    private readonly conventions: Conventions,
    private readonly surveyed: boolean,
  ) {
    this.shapes = new Shapes(summed);
  }

  add(row: FileRow, isLast: boolean): void {
    const [figure, places] = this.read(cellOf(row, this.summed.find((field) => row.layout.fields.has(field)) ?? ''));
    this.mostPlaces = Math.max(this.mostPlaces, places);
    if (this.head.length < ROWS_KEPT) this.head.push(row);
    this.tail[this.figures.length % ROWS_KEPT] = row;
    this.figures.push(figure);
    this.forms.push(this.shapes.add(row, isLast) * PLACES + Math.min(places, PLACES - 1));
  }

  /** Whether a row is likely to be found a total, before the rows after it are known. */
  isLikely(row: number): boolean {
    const shape = this.shapeOf(row);
    return this.shapes.list[shape]?.isPlainTotal || (row === 0 && this.shapes.oddities()[shape]?.isBare === true);
  }

  find(): Totals {
    const totals = this.unlikeTheRest();
    return totals.size > 0 ? totals : this.likeTheRest();
  }

  /** In a file of only names and amounts, nothing but its sum gives a total away. */
  private likeTheRest(): Totals {
    let [sum, others] = [0, -1];
    for (let row = 0; row < this.figures.length; row++) {
      sum += this.figures.at(row) || 0;
      if (this.figures.at(row)) others++;
    }
    const row = [this.figures.length - 1, 0].find(
      (end) =>
        others >= ODD_SUM &&
        sum !== 0 &&
        Math.abs(sum - 2 * this.figures.at(end)) <= Math.abs(sum) * NOISE &&
        !isIdentified(this.shapes.list[this.shapeOf(end)] as Shape),
    );
    if (row === undefined) return new Map();
    const doubt = `it equals the sum of the other ${counted(others, 'row')}`;
    const likelyEntry = others < UNLIKELY_SUM ? this.atEnd(row)?.place : undefined;
    return new Map([[row, { isLabelled: false, addsUp: true, doubt, likelyEntry }]]);
  }

  private atEnd(row: number): FileRow | undefined {
    return row === 0 ? this.head[0] : this.tail[row % ROWS_KEPT];
  }

  private unlikeTheRest(): Totals {
    const odd = this.shapes.oddities().map((oddity, at) => oddity && { ...(this.shapes.list[at] as Shape), ...oddity });
    const totals = new Map<number, Total>();
    if (!odd.some(Boolean)) return totals;

    // Where rows of a shape do not add up, it is only another shape of entry. Those that differ least are dropped first.
    let suspects = odd;
    for (const sparesBare of [true, false]) {
      const tried = suspects;
      const holding = this.shapesThatAddUp(tried);
      suspects = tried.map((shape) =>
        shape && (holding.has(shape) || (sparesBare && shape.isBare)) ? shape : undefined,
      );
    }
    const last = this.figures.length - 1;
    const suspectAt = (row: number): OddShape | undefined =>
      (row === 0 || row === last ? odd : suspects)[this.shapeOf(row)];

    this.spans(suspectAt).forEach((span, row) => {
      const shape = suspectAt(row);
      const isAlone = shape?.rows === 1;
      const total =
        shape && this.judge(row, shape, span, isAlone ? row === 0 || row === last : suspects.includes(shape));
      if (!total) return;
      const end = isAlone && shape.isSlight ? this.atEnd(row) : undefined;
      const isLikelyEntry = end && sharesItsTexts(end, [...this.head, ...this.tail]);
      totals.set(row, isLikelyEntry ? { ...total, likelyEntry: end.place } : total);
    });
    return totals;
  }

  /** `isPlaced` says that it stands where a total would: at an end of the file, or with its like after each group. */
  private judge(row: number, shape: OddShape, span: number, isPlaced: boolean): Total | undefined {
    const { isLabelled, isPlainTotal, isBare, difference } = shape;
    const rows = Math.abs(span);
    if (rows === 0) {
      if (isPlainTotal && !this.figures.at(row)) return { isLabelled, addsUp: true };
      const doubt = 'it is labelled as one, but the rows beside it add up to something else';
      return isLabelled && isBare ? { isLabelled, addsUp: false, doubt } : undefined;
    }
    // Two rows are often equal by chance.
    const isOneOfTwo = this.figures.length === 2 && (isBare || isLabelled);
    if (rows === 1 && !(isLabelled && isBare) && !(isPlaced && (shape.rows > 1 || isOneOfTwo))) return undefined;
    if (span > 0 && isBare && (isLabelled || (isPlaced && (rows > 1 || shape.rows > 1)))) {
      return { isLabelled, addsUp: true };
    }
    const sum = `${span > 0 ? 'equals' : 'is close to'} the sum of ${counted(rows, 'row')} beside it`;
    return {
      isLabelled,
      addsUp: true,
      doubt: `it ${sum}, and ${difference ? `unlike the rest ${difference}` : 'is labelled as one'}`,
    };
  }

  private shapesThatAddUp(suspects: readonly (OddShape | undefined)[]): Set<OddShape> {
    const tallies = suspects.map(() => ({ matched: 0, ofSeveral: 0 }));
    this.spans((row) => suspects[this.shapeOf(row)]).forEach((span, row) => {
      const tally = span === 0 ? undefined : tallies[this.shapeOf(row)];
      if (tally) tally.matched++;
      if (tally && Math.abs(span) > 1) tally.ofSeveral++;
    });
    return new Set(
      tallies.flatMap(({ matched, ofSeveral }, at) => {
        const shape = suspects[at];
        if (!shape) return [];
        const addsUp = (matched === shape.rows && ofSeveral > 0) || ofSeveral * 2 > shape.rows;
        return (shape.isLabelled && shape.isBare) || (addsUp && (shape.isLabelled || shape.isBare || shape.rows > 1))
          ? shape
          : [];
      }),
    );
  }

  /** For each row, how many others it is the sum of. It is negative where that needs their rounding too. */
  private spans(suspectAt: (row: number) => OddShape | undefined): Int32Array {
    const spans = new Int32Array(this.figures.length);
    // The third turn is for a last total below groups that each have theirs on top.
    for (const step of [1, -1, 1]) {
      const starts = [{ sum: 0, rows: 0 }];
      let [sum, rows] = [0, 0];
      for (let row = step > 0 ? 0 : spans.length - 1; row >= 0 && row < spans.length; row += step) {
        const shape = suspectAt(row);
        for (let at = 0; shape && spans[row] === 0 && at < starts.length; at++) {
          const start = starts[at] ?? { sum, rows };
          spans[row] = this.match(row, shape, sum - start.sum, rows - start.rows, Math.abs(sum) * NOISE);
          if (spans[row] !== 0) starts.length = at + 1;
        }
        if (spans[row] === 0) {
          sum += this.figures.at(row) || 0;
          rows++;
        }
        if (shape && starts.push({ sum, rows }) > MAX_STARTS) starts.splice(2, 1);
      }
    }
    return spans;
  }

  private match(row: number, { isBare, isLabelled }: OddShape, sum: number, rows: number, noise: number): number {
    const figure = this.figures.at(row);
    if (figure === 0 && !isLabelled) return 0;
    const excess = Math.abs(figure - sum) - noise - 0.5 / 10 ** (this.forms.at(row) % PLACES);
    if (excess <= 0) return rows;
    return isBare && this.mostPlaces > 0 && excess <= (rows * 0.5) / 10 ** this.mostPlaces ? -rows : 0;
  }

  private shapeOf(row: number): number {
    return Math.floor(this.forms.at(row) / PLACES);
  }

  private read(cell: unknown): [figure: number, places: number] {
    if (typeof cell !== 'string' && typeof cell !== 'number') return [NaN, 0];
    const text = String(cell);
    const simple = SIMPLE.exec(text);
    if (simple) return [Number(text), simple[1]?.length ?? 0];
    try {
      const number = readDecimal(cell, this.conventions.decimal);
      return [
        number.toNumber(),
        Math.max(number.c.length - number.e - 1, /[.,](\d\d?)\D*$/.exec(text)?.[1]?.length ?? 0),
      ];
    } catch (error) {
      // A spreadsheet passes over text, and a row that is left out may have any.
      if (error instanceof BadValue && (this.surveyed || !(error instanceof Undecided))) return [NaN, 0];
      throw error;
    }
  }
}
