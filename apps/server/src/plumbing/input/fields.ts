import type { Type } from '@nestjs/common';
import { Field, type FieldOptions } from './field';
import { isRecord } from './read';
import { isText, isUuid, MAX_NAME, textFault } from './text';
import { isDate, normaliseBound, normaliseTime } from './time';

export const MAX_AMOUNT = 1e15;
/** The length of a reason or a description. */
export const MAX_PROSE = 1000;

const METADATA_PAIRS = 50;
const METADATA_VALUE = 500;

type Bounds = { min?: number; max?: number };

export function isInteger(value: unknown, min: number, max = MAX_AMOUNT): value is number {
  return Number.isSafeInteger(value) && (value as number) >= min && (value as number) <= max;
}

export function Integer({ min = 0, max = MAX_AMOUNT, ...options }: FieldOptions & Bounds): PropertyDecorator {
  return Field(
    {
      schema: { type: 'integer', minimum: min, maximum: max },
      fromText: (text) => (/^-?\d+$/.test(text) ? Number(text) : text),
      normalise: (value) => (value === 0 ? 0 : value), // JSON has a -0
      accepts: (value) => isInteger(value, min, max),
      fault: () => `must be an integer from ${min} to ${max}`,
    },
    options,
  );
}

/** A number of credits above 0. `Integer` allows 0 too. */
export const Amount = (options: FieldOptions): PropertyDecorator => Integer({ min: 1, ...options });

export function Delta(options: FieldOptions): PropertyDecorator {
  return Field(
    {
      schema: { type: 'integer', minimum: -MAX_AMOUNT, maximum: MAX_AMOUNT },
      accepts: (value) => Number.isInteger(value) && value !== 0 && Math.abs(value as number) <= MAX_AMOUNT,
      fault: () => `must be an integer from ${-MAX_AMOUNT} to ${MAX_AMOUNT}, other than 0`,
    },
    options,
  );
}

/** By default a name, id or key: 1 to 255 characters. */
export function Text({ min = 1, max = MAX_NAME, ...options }: FieldOptions & Bounds): PropertyDecorator {
  return Field(
    {
      schema: { type: String, minLength: min, maxLength: max },
      accepts: (value) => isText(value, min, max),
      fault: (value) => textFault(value, min, max),
    },
    options,
  );
}

export function Uuid(options: FieldOptions): PropertyDecorator {
  return Field(
    {
      schema: { type: String, format: 'uuid' },
      normalise: (value) => (isUuid(value) ? value.toLowerCase() : value),
      accepts: isUuid,
      fault: () => 'must be a UUID',
    },
    options,
  );
}

export function Flag(options: FieldOptions): PropertyDecorator {
  return Field(
    {
      schema: { type: Boolean },
      fromText: (text) => (text === 'true' ? true : text === 'false' ? false : text),
      accepts: (value) => typeof value === 'boolean',
      fault: () => 'must be true or false',
    },
    options,
  );
}

export function OneOf(choices: readonly string[], options: FieldOptions): PropertyDecorator {
  return Field(
    {
      schema: { type: String, enum: choices },
      accepts: (value) => choices.includes(value as string),
      fault: () => `must be one of ${choices.join(', ')}`,
    },
    options,
  );
}

/** A list of one or more of the choices. Repeats are dropped. */
export function SomeOf(choices: readonly string[], options: FieldOptions): PropertyDecorator {
  return Field(
    {
      schema: { type: 'array', items: { type: 'string', enum: choices }, minItems: 1 },
      normalise: (value) => (Array.isArray(value) ? [...new Set(value)] : value),
      accepts: (value) =>
        Array.isArray(value) && value.length > 0 && value.every((one: string) => choices.includes(one)),
      fault: () => `must be a list of one or more of ${choices.join(', ')}`,
    },
    options,
  );
}

/** An RFC 3339 time, read as an ISO string in UTC with milliseconds. */
export function Time({ years, ...options }: FieldOptions & { years?: Bounds }): PropertyDecorator {
  const { min = 1, max = 9999 } = years ?? {};
  return Field(
    {
      schema: { type: String, format: 'date-time' },
      normalise: (value) => normaliseTime(value) ?? false,
      accepts: (value) => typeof value === 'string' && parseInt(value, 10) >= min && parseInt(value, 10) <= max,
      fault: () => `must be an RFC 3339 time such as 2026-05-02T08:54:55Z, in the years ${min} to ${max}`,
    },
    options,
  );
}

/** A calendar date, kept as `YYYY-MM-DD`. */
export function Day(options: FieldOptions): PropertyDecorator {
  return Field(
    { schema: { type: String, format: 'date' }, accepts: isDate, fault: () => 'must be a date such as 2026-05-02' },
    options,
  );
}

/** A date or a time, read as the first or last instant that it covers. */
export function Bound(end: 'from' | 'to', options: FieldOptions): PropertyDecorator {
  return Field(
    {
      schema: { type: String },
      normalise: (value) => normaliseBound(value, end) ?? false,
      accepts: (value) => typeof value === 'string',
      fault: () => 'must be a date such as 2026-05-02, or an RFC 3339 time (in a URL, write + as %2B)',
    },
    options,
  );
}

export function Metadata(options: FieldOptions): PropertyDecorator {
  const values = { type: 'string', maxLength: METADATA_VALUE };
  return Field(
    {
      schema: { type: Object, additionalProperties: values, maxProperties: METADATA_PAIRS },
      accepts: (value) => metadataFault(value) === undefined,
      fault: (value) => metadataFault(value) ?? '',
    },
    options,
  );
}

function metadataFault(metadata: unknown): string | undefined {
  if (!isRecord(metadata)) return 'must be an object of text values';
  return pairsFault(metadata, METADATA_PAIRS, (value) =>
    isText(value, 0, METADATA_VALUE) ? undefined : `values ${textFault(value, 0, METADATA_VALUE)}`,
  );
}

/** What is wrong with an object whose keys are the caller's own names, if anything is. */
export function pairsFault(
  pairs: Record<string, unknown>,
  most: number,
  valueFault: (value: unknown, key: string) => string | undefined,
): string | undefined {
  const keys = Object.keys(pairs);
  if (keys.length > most) return `must have at most ${most} keys`;
  for (const key of keys) {
    // Too many readers would take this key for the object's prototype.
    if (key === '__proto__') return 'must not have the key __proto__';
    const fault = isText(key, 1, MAX_NAME) ? valueFault(pairs[key], key) : `keys ${textFault(key, 1, MAX_NAME)}`;
    if (fault) return fault;
  }
  return undefined;
}

export function Nested(shape: Type<object>, options: FieldOptions): PropertyDecorator {
  return Field({ schema: { type: shape }, shape, accepts: isRecord, fault: () => 'must be an object' }, options);
}
