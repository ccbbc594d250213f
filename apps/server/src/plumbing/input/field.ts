import { ApiProperty } from '@nestjs/swagger';
import { IsDefined, ValidateBy } from 'class-validator';

export interface FieldOptions {
  description: string;
  optional?: boolean;
  /** Null is a value of its own, and is kept. In any other optional field it is the same as leaving the field out. */
  nullable?: boolean;
  /** Filled in when the field is left out. */
  default?: string | number | boolean;
  example?: unknown;
}

export interface DeclaredField extends FieldOptions {
  /** For OpenAPI. Its `type` also says how to read a query parameter, or as what class to read a nested object. */
  schema: { type: unknown } & Record<string, unknown>;
  /** Brings a value to its one spelling before it is checked. One that has none may become `false`, and so be refused. */
  normalise?: (value: unknown) => unknown;
}

const declared = new Map<unknown, Map<string, DeclaredField>>();

/** Declares a field of a body or a query. The constraints are class-validator's, with messages that start "must". */
export function Field(field: DeclaredField, ...constraints: PropertyDecorator[]): PropertyDecorator {
  const { schema, normalise, optional, ...described } = field;
  const required = isRequired(field);

  return (target, property) => {
    declared.set(target.constructor, new Map(fieldsOf(target.constructor)).set(String(property), field));
    if (required) IsDefined({ message: 'is required' })(target, property);
    for (const constrain of constraints) constrain(target, property);
    // OpenAPI allows `nullable` only beside a `type`, so one of several alternatives has to say it.
    ApiProperty({
      ...(schema as object),
      ...described,
      required,
      ...(schema.oneOf !== undefined && { nullable: undefined }),
    })(target, property);
  };
}

export function isRequired(field: FieldOptions): boolean {
  return !field.optional && field.default === undefined;
}

/** A constraint that class-validator lacks. `faultOf` says what is wrong with a value, if anything is. */
export function Faultless(faultOf: (value: unknown) => string | undefined): PropertyDecorator {
  return ValidateBy({
    name: 'faultless',
    validator: { validate: (value) => !faultOf(value), defaultMessage: (given) => faultOf(given?.value) ?? '' },
  });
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
