import { MAX_AMOUNT } from '@app/domain';
import Big from 'big.js';
import { cellOf, type FileRow } from '../file/columns';
import type { Conventions, Note } from '../options';
import { BadValue } from './bad-value';
import { currencyOf, isWhole, readDecimal } from './numbers';
import type { Terms } from './terms';
import { readCell } from './values';

/** What vendors and banks write where nothing was charged. */
const NO_AMOUNT = /^([-–—]|n\/a|none|free|included)$/i;
export const SCALE_ADVICE =
  'Say how many credits one unit is with --scale: 100 if a credit is a cent, or 1 if the column holds credits';

/** How many credits a row is for, as its file wrote it. */
export interface Figure {
  value: Big;
  /** A `delta` is signed, and so is what a debit and a credit column give. */
  field: 'amount' | 'delta' | 'cost';
}

export function hasNoAmount(cell: unknown): boolean {
  return cell === undefined || (typeof cell === 'string' && NO_AMOUNT.test(cell));
}

/** Reads the figures of one file's rows, and holds each column to one way of writing them. */
export class Figures {
  private readonly signs = new Map<string, number>();
  private currency: string | undefined;

  constructor(
    private readonly terms: Terms,
    private readonly conventions: Conventions,
    private readonly note: Note,
  ) {}

  cost(row: FileRow): Figure | undefined {
    const value = this.read(row, 'cost');
    return value && { value, field: 'cost' };
  }

  credits(row: FileRow): Figure | undefined {
    const [amount, delta] = [this.read(row, 'amount'), this.read(row, 'delta') ?? this.sides(row)];
    if (amount && delta && !amount.abs().eq(delta.abs())) {
      throw new BadValue(
        `amount ${amount.toFixed()} and delta ${delta.toFixed()} disagree. Choose one with --map amount=COLUMN or --map delta=COLUMN`,
      );
    }
    if (delta) return { value: delta, field: 'delta' };
    return amount && { value: amount, field: this.terms.type === 'by-sign' ? 'delta' : 'amount' };
  }

  /** Some banks write what was spent with a minus, and some without. */
  private sides(row: FileRow): Big | undefined {
    const [debit, credit] = [this.read(row, 'debit'), this.read(row, 'credit')];
    if (debit && credit && !debit.eq(0) && !credit.eq(0)) throw new BadValue('the row has both a debit and a credit');
    return (debit ?? credit) && (credit ?? new Big(0)).abs().minus(debit?.abs() ?? 0);
  }

  private read(row: FileRow, field: string): Big | undefined {
    if (hasNoAmount(cellOf(row, field))) return undefined;
    return readCell(row, field, (cell) => this.checked(cell, field), this.conventions);
  }

  private checked(cell: unknown, field: string): Big {
    const { scale } = this.terms;
    const value = readDecimal(cell, this.conventions.decimal);
    const { currency, hasDecimals } = currencyOf(cell);
    if (!scale && field !== 'cost') {
      if (!isWhole(value)) throw new BadValue(`is not a whole number. ${SCALE_ADVICE}`);
      if (currency && hasDecimals) throw new BadValue(`is money, not credits. ${SCALE_ADVICE}`);
    }
    if ((scale ? value.times(scale) : value).abs().gt(MAX_AMOUNT)) {
      throw new BadValue(`is over the limit of ${MAX_AMOUNT}${scale ? ' once it is scaled' : ''}`);
    }
    if (currency && currency !== (this.currency ??= currency)) {
      this.note('The amounts have more than one currency sign, and all are taken for the same unit.');
    }
    if ((field === 'debit' || field === 'credit') && !value.eq(0)) this.holdToOneSign(field, value.s);
    return value;
  }

  private holdToOneSign(field: string, sign: number): void {
    if ((this.signs.get(field) ?? sign) !== sign) {
      throw new BadValue(
        'has another sign than the values above it. If the column is signed, pass --map amount=COLUMN --type by-sign',
      );
    }
    this.signs.set(field, sign);
  }
}
