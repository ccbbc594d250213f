import type { Type } from '@nestjs/common';
import { ApiProperty, ApiSchema } from '@nestjs/swagger';

/** A total that may pass 2^53, and is written with all its digits. The typed client reads such a one as a bigint. */
export const SUM = { type: 'integer', 'x-bigint': true } as const;

const KINDS = {
  text: { type: String },
  uuid: { type: String, format: 'uuid' },
  time: { type: String, format: 'date-time' },
  date: { type: String, format: 'date' },
  integer: { type: 'integer' },
  sum: SUM,
  number: { type: Number },
  flag: { type: Boolean },
  metadata: { type: Object, additionalProperties: { type: 'string' } },
  names: { type: 'array', items: { type: 'string' } },
  integers: { type: 'array', items: { type: 'integer' } },
  counts: { type: Object, additionalProperties: { type: 'integer' } },
  object: { type: Object, additionalProperties: true },
} as const;

export type Kind =
  keyof typeof KINDS | Type | [Type] | { enum: readonly string[]; enumName?: string; isArray?: boolean };

/** Describes a field of an answer. Fields of a request are declared with `input/fields`, which validate too. */
export function Property(
  kind: Kind,
  description: string,
  { optional = false, ...rest }: { optional?: boolean; nullable?: boolean; example?: unknown } = {},
): PropertyDecorator {
  return ApiProperty({ ...schemaOf(kind), description, required: !optional, ...rest });
}

function schemaOf(kind: Kind): object {
  if (typeof kind === 'string') return KINDS[kind];
  return 'enum' in kind ? { type: 'string', ...kind } : { type: kind };
}

const pages = new Map<Type, Type>();

/** The answer of a native list of these rows, named `<Row>Page`. */
export function pageOf(row: Type): Type {
  const known = pages.get(row);
  if (known) return known;

  @ApiSchema({ name: `${row.name}Page` })
  class Page {
    @Property([row], 'The rows of this page.') data!: unknown[];
    @Property('text', 'The `cursor` of the next page, or null on the last.', { nullable: true }) next_cursor!: unknown;
  }
  pages.set(row, Page);
  return Page;
}
