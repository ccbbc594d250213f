import { asDay, type Day, lastInstantOf } from '../format/days';
import { grouped, MAX_AMOUNT, parseDecimal, parseWhole, shortDecimal } from '../format/figures';
import { parseNames } from '../format/terms';

const MOST_NAMES = 20;
const PERCENT_PLACES = 4;

/** The console's own refusal. Nothing was changed. */
export class FormError extends Error {}

export class FieldError extends FormError {
  constructor(
    readonly field: string,
    message: string,
  ) {
    super(message);
  }
}

/** Reads what was typed. A value that will not do throws a FieldError, which is shown at its field. */
export class Form {
  constructor(private readonly data: FormData) {}

  optionalText(field: string): string | undefined {
    const value = this.data.get(field);
    return (typeof value === 'string' && value.trim()) || undefined;
  }

  text(field: string): string {
    return required(field, this.optionalText(field));
  }

  optionalWhole(field: string, min: number, max = MAX_AMOUNT): number | undefined {
    const text = this.optionalText(field);
    if (text === undefined) return undefined;
    const whole = parseWhole(text);
    if (whole === undefined) throw new FieldError(field, 'Enter a whole number, such as 1500 or 1,500.');
    if (whole < min) throw new FieldError(field, `Enter at least ${grouped(min)}.`);
    if (whole > max) throw new FieldError(field, `Enter at most ${grouped(max)}.`);
    return Number(whole);
  }

  whole(field: string, min: number, max?: number): number {
    return required(field, this.optionalWhole(field, min, max));
  }

  optionalPercent(field: string, max: number): string | undefined {
    const text = this.optionalText(field);
    if (text === undefined) return undefined;
    const percent = parseDecimal(text.replace(/%$/, ''));
    if (!percent || percent.places > PERCENT_PLACES) {
      throw new FieldError(field, `Enter a percent with up to ${PERCENT_PLACES} decimals, such as 20 or 12.5.`);
    }
    const decimal = shortDecimal(percent.digits, percent.places);
    if (Number(decimal) > max) throw new FieldError(field, `Enter at most ${grouped(max)}.`);
    return decimal;
  }

  /** Of prices or models. */
  optionalNames(field: string): string[] | undefined {
    const names = [...new Set(parseNames(this.optionalText(field) ?? ''))];
    if (names.length > MOST_NAMES) throw new FieldError(field, `Give at most ${MOST_NAMES} names.`);
    return names.length > 0 ? names : undefined;
  }

  optionalDay(field: string, earliest: Day): Day | undefined {
    const text = this.optionalText(field);
    if (text === undefined) return undefined;
    const day = asDay(text);
    if (day === undefined || day < earliest) throw new FieldError(field, `Pick ${earliest} or a later day.`);
    return day;
  }

  /** The last instant of the day that was picked. */
  optionalExpiry(field: string, earliest: Day): string | undefined {
    const day = this.optionalDay(field, earliest);
    return day && lastInstantOf(day);
  }

  has(field: string): boolean {
    return this.data.has(field);
  }

  checked(field: string): boolean {
    return this.data.has(field);
  }

  oneOf<Value extends string>(field: string, options: Record<Value, string>): Value {
    return this.someOf(field, options)[0];
  }

  someOf<Value extends string>(field: string, options: Record<Value, string>): [Value, ...Value[]] {
    const [first, ...rest] = this.data
      .getAll(field)
      .filter((value): value is Value => typeof value === 'string' && value in options);
    if (first === undefined) throw new FieldError(field, 'Choose at least one.');
    return [first, ...rest];
  }
}

function required<Value>(field: string, value: Value | undefined): Value {
  if (value === undefined) throw new FieldError(field, 'This is required.');
  return value;
}
