import type { Type } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { IsDefined, ValidateBy, type ValidationArguments } from 'class-validator';

export interface FieldOptions {
  description: string;
  optional?: boolean;
  /** Null is a value of its own, and is kept. In any other optional field it is the same as leaving the field out. */
  nullable?: boolean;
  /** Filled in when the field is left out. */
  default?: string | number | boolean;
  example?: unknown;
}

/** What a kind of field accepts, how it says so, and how it is described. */
export interface Rule {
  schema: Record<string, unknown>;
  accepts(value: unknown): boolean;
  /** Continues the field's name: "must be …". */
  fault(value: unknown): string;
  /** Brings a value to its one spelling before it is checked. */
  normalise?(value: unknown): unknown;
  /** Reads a query parameter, which arrives as text. */
  fromText?(text: string): unknown;
  /** The shape of a nested object. */
  shape?: Type<object>;
}

export interface DeclaredField {
  rule: Rule;
  options: FieldOptions;
}

const declared = new Map<unknown, Map<string, DeclaredField>>();

/** Declares a field of a body or query: its validation and its OpenAPI description at once. */
export function Field(rule: Rule, options: FieldOptions): PropertyDecorator {
  const { optional, nullable, ...described } = options;
  const required = !optional && options.default === undefined;

  return (target, property) => {
    declared.set(target.constructor, new Map(fieldsOf(target.constructor)).set(String(property), { rule, options }));

    if (required) IsDefined({ message: 'is required' })(target, property);
    const validate = (value: unknown): boolean => rule.accepts(value);
    const defaultMessage = (given?: ValidationArguments): string => rule.fault(given?.value);
    ValidateBy({ name: 'rule', validator: { validate, defaultMessage } })(target, property);
    ApiProperty({ ...rule.schema, ...described, required, nullable })(target, property);
  };
}

/** What a request class implements, so that it fails to compile until it declares each of the domain's fields. */
export type Declares<Request, Fields> = [Exclude<keyof Fields, keyof Request>] extends [never]
  ? object
  : Record<Exclude<keyof Fields, keyof Request>, unknown>;

/** The fields of a class, inherited ones included. */
export function fieldsOf(shape: unknown): ReadonlyMap<string, DeclaredField> {
  if (typeof shape !== 'function') return new Map();
  return declared.get(shape) ?? fieldsOf(Object.getPrototypeOf(shape));
}
