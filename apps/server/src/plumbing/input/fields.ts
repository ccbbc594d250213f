import { MAX_AMOUNT } from '@app/domain';
import type { Type } from '@nestjs/common';
import {
  ArrayMaxSize,
  ArrayNotEmpty,
  IsBoolean,
  IsIn,
  IsInt,
  IsObject,
  IsString,
  IsUUID,
  Max,
  Min,
  NotEquals,
} from 'class-validator';
import { Faultless, Field, type FieldOptions } from './field';
import { isRecord } from './read';
import { MAX_NAME, textFault } from './text';
import { isDate, normaliseBound, normaliseTime } from './time';

/** The length of a reason or a description. */
export const MAX_PROSE = 1000;

const METADATA_PAIRS = 50;
const METADATA_VALUE = 500;

type Bounds = { min?: number; max?: number };

export function isInteger(value: unknown, min: number, max = MAX_AMOUNT): value is number {
  return Number.isSafeInteger(value) && (value as number) >= min && (value as number) <= max;
}

export function Integer(
  { min = 0, max = MAX_AMOUNT, ...options }: FieldOptions & Bounds,
  ...more: PropertyDecorator[]
): PropertyDecorator {
  const fault = { message: `must be an integer from ${min} to ${max}` };
  const schema = { type: 'integer', minimum: min, maximum: max };
  return Field({ ...options, schema }, IsInt(fault), Min(min, fault), Max(max, fault), ...more);
}

/** A number of credits above 0. `Integer` allows 0 too. */
export const Amount = (options: FieldOptions): PropertyDecorator => Integer({ min: 1, ...options });

export const Delta = (options: FieldOptions): PropertyDecorator =>
  Integer({ min: -MAX_AMOUNT, ...options }, NotEquals(0, { message: 'must be an integer other than 0' }));

/** By default a name, id or key: 1 to 255 characters. `Length` would let any number of variation selectors pass. */
export function Text({ min = 1, max = MAX_NAME, ...options }: FieldOptions & Bounds): PropertyDecorator {
  const schema = { type: 'string', minLength: min, maxLength: max };
  return Field(
    { ...options, schema },
    Faultless((value) => textFault(value, min, max)),
  );
}

export function Uuid(options: FieldOptions): PropertyDecorator {
  const normalise = (value: unknown): unknown => (typeof value === 'string' ? value.toLowerCase() : value);
  const schema = { type: 'string', format: 'uuid' };
  return Field({ ...options, schema, normalise }, IsUUID('loose', { message: 'must be a UUID' }));
}

export function Flag(options: FieldOptions): PropertyDecorator {
  return Field({ ...options, schema: { type: 'boolean' } }, IsBoolean({ message: 'must be true or false' }));
}

export function OneOf(choices: readonly string[], options: FieldOptions): PropertyDecorator {
  const fault = { message: `must be one of ${choices.join(', ')}` };
  return Field({ ...options, schema: { type: 'string', enum: choices } }, IsIn(choices, fault));
}

/** A list of one or more of the choices. Repeats are dropped. */
export function SomeOf(choices: readonly string[], options: FieldOptions): PropertyDecorator {
  const fault = { message: `must be a list of one or more of ${choices.join(', ')}` };
  const normalise = (value: unknown): unknown => (Array.isArray(value) ? [...new Set(value)] : value);
  const schema = { type: 'array', items: { type: 'string', enum: choices }, minItems: 1 };
  return Field({ ...options, schema, normalise }, ArrayNotEmpty(fault), IsIn(choices, { ...fault, each: true }));
}

/** An RFC 3339 time, read as an ISO string in UTC with milliseconds. */
export function Time({ years, ...options }: FieldOptions & { years?: Bounds }): PropertyDecorator {
  const { min = 1, max = 9999 } = years ?? {};
  const normalise = (value: unknown): unknown => {
    const time = normaliseTime(value) ?? '';
    return parseInt(time, 10) >= min && parseInt(time, 10) <= max && time;
  };
  const message = `must be an RFC 3339 time such as 2026-05-02T08:54:55Z, in the years ${min} to ${max}`;
  return Field({ ...options, schema: { type: 'string', format: 'date-time' }, normalise }, IsString({ message }));
}

/** A calendar date, kept as `YYYY-MM-DD`. */
export function Day(options: FieldOptions): PropertyDecorator {
  const isDay = Faultless((value) => (isDate(value) ? undefined : 'must be a date such as 2026-05-02'));
  return Field({ ...options, schema: { type: 'string', format: 'date' } }, isDay);
}

/** A date or a time, read as the first or last instant that it covers. */
export function Bound(end: 'from' | 'to', options: FieldOptions): PropertyDecorator {
  const normalise = (value: unknown): unknown => normaliseBound(value, end) ?? false;
  const message = 'must be a date such as 2026-05-02, or an RFC 3339 time (in a URL, write + as %2B)';
  return Field({ ...options, schema: { type: 'string' }, normalise }, IsString({ message }));
}

export function Metadata(options: FieldOptions): PropertyDecorator {
  const values = { type: 'string', maxLength: METADATA_VALUE };
  const schema = { type: Object, additionalProperties: values, maxProperties: METADATA_PAIRS };
  return Field({ ...options, schema }, Faultless(metadataFault));
}

function metadataFault(metadata: unknown): string | undefined {
  if (!isRecord(metadata)) return 'must be an object of text values';
  return pairsFault(metadata, METADATA_PAIRS, (value) => {
    const fault = textFault(value, 0, METADATA_VALUE);
    return fault && `values ${fault}`;
  });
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
    const keyFault = textFault(key, 1, MAX_NAME);
    const fault = keyFault ? `keys ${keyFault}` : valueFault(pairs[key], key);
    if (fault) return fault;
  }
  return undefined;
}

export function Nested(shape: Type<object>, options: FieldOptions): PropertyDecorator {
  return Field({ ...options, schema: { type: shape } }, IsObject({ message: 'must be an object' }));
}

export function ListOf(shape: Type<object>, { max, ...options }: FieldOptions & { max: number }): PropertyDecorator {
  const fault = { message: `must be a list of up to ${max} objects` };
  const schema = { type: shape, isArray: true, maxItems: max };
  return Field({ ...options, schema }, ArrayMaxSize(max, fault), IsObject({ ...fault, each: true }));
}
