import type { Type } from '@nestjs/common';
import { type FieldError, invalid, invalidFields } from '../errors/api-error';
import { type DeclaredField, fieldsOf } from './field';
import { printable } from './text';
import { validate } from './validate';

type Source = Record<string, unknown>;

/** A shape with a rule that spans its fields. It runs once each field is valid on its own. */
export interface CrossChecked {
  crossCheck(): FieldError | undefined;
}

const MAX_ERRORS = 20;

export function isRecord(value: unknown): value is Source {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/**
 * Reads a JSON body as a shape, or throws a 400 that names each bad or unknown field. No body counts as `{}`.
 * @param within the member of the request that holds it, if it is not the whole body
 */
export function readBody<T extends object>(shape: Type<T>, body: unknown = {}, within?: string): T {
  if (!isRecord(body)) throw invalid(within ?? 'body', 'must be a JSON object');
  const errors: FieldError[] = [];
  const input = read(shape, body, within ? `${within}.` : '', errors);
  if (errors.length > 0) throw invalidFields(errors.slice(0, MAX_ERRORS));
  return input;
}

/** Reads query or path parameters as a shape. Unknown ones are ignored; empty and repeated ones are refused. */
export function readQuery<T extends object>(shape: Type<T>, query: unknown): T {
  const known: Source = {};
  for (const [name, { schema }] of fieldsOf(shape)) {
    const given = (query as Source)[name];
    if (Array.isArray(given)) throw invalid(name, 'must be given only once');
    if (typeof given === 'string') known[name] = fromText(schema.type, given);
  }
  return readBody(shape, known);
}

function fromText(type: unknown, text: string): unknown {
  if (type === 'integer' && /^-?\d+$/.test(text)) return Number(text);
  return type === 'boolean' && (text === 'true' || text === 'false') ? text === 'true' : text;
}

function read<T extends object>(shape: Type<T>, source: Source, path: string, errors: FieldError[]): T {
  const fields = fieldsOf(shape);
  const input = new shape() as Source & Partial<CrossChecked>;

  for (const name of Object.keys(source)) {
    const field = fields.get(name);
    const value = source[name];
    if (!field) errors.push({ field: path + printable(name), message: 'is not a known field' });
    else if (value !== null) input[name] = normalise(field, value, `${path}${name}.`, errors);
    else if (field.nullable) input[name] = null;
  }
  fields.forEach((field, name) => {
    if (field.default !== undefined) input[name] ??= field.default;
  });

  for (const { property, constraints = {} } of validate(input)) {
    errors.push({ field: path + property, message: Object.values(constraints).join(' and ') });
  }
  const crossError = errors.length === 0 ? input.crossCheck?.() : undefined;
  if (crossError) errors.push({ ...crossError, field: path + crossError.field });
  return input as T;
}

function normalise(field: DeclaredField, value: unknown, path: string, errors: FieldError[]): unknown {
  const { type, isArray } = field.schema;
  if (isArray && Array.isArray(value)) {
    return value.map((item: unknown, n) =>
      isRecord(item) ? read(type as Type<object>, item, `${path}${n}.`, errors) : item,
    );
  }
  if (!isArray && isRecord(value) && fieldsOf(type).size > 0) return read(type as Type<object>, value, path, errors);
  if (field.normalise) return field.normalise(value);
  return value === 0 ? 0 : value; // JSON has a -0
}
