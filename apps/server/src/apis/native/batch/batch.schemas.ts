import { ENTRY_TYPES, type EntryType } from '@app/domain';
import type { Type } from '@nestjs/common';
import { ApiSchema, getSchemaPath } from '@nestjs/swagger';
import { IsArray } from 'class-validator';
import { Problem } from '../../../plumbing/errors/problem';
import { MIB } from '../../../plumbing/http/body-reader';
import { Field } from '../../../plumbing/input/field';
import { OneOf, Text } from '../../../plumbing/input/fields';
import { Property } from '../../../plumbing/openapi/property';
import { Entry } from '../entries/entries.answers';
import { ENTRY_REQUESTS } from '../entries/entries.requests';

export const MAX_BATCH_BYTES = 8 * MIB;
export const MAX_BATCH_ITEMS = 1000;

export interface BatchItem {
  type: EntryType;
  account: string;
  idempotency_key: string;
}

/** A command's own body, with the three fields that a path and a header would otherwise give. */
function itemOf(type: EntryType): Type<BatchItem> {
  const body: Type<object> = ENTRY_REQUESTS[type];

  @ApiSchema({ name: body.name.replace('Request', 'Item') })
  class Item extends body {
    @OneOf([type], { description: 'The type of entry to make.' })
    type!: EntryType;

    @Text({ description: "The account's UUID or `external_id`." })
    account!: string;

    @Text({ description: 'Works as the `Idempotency-Key` header does, and shares its keys.' })
    idempotency_key!: string;
  }
  return Item;
}

export const ITEMS = Object.fromEntries(ENTRY_TYPES.map((type) => [type, itemOf(type)])) as Record<
  EntryType,
  Type<BatchItem>
>;

export class BatchRequest {
  // The items are read one by one later, so that a bad one fails alone.
  @Field(
    {
      schema: {
        type: 'array',
        maxItems: MAX_BATCH_ITEMS,
        items: { oneOf: Object.values(ITEMS).map((item) => ({ $ref: getSchemaPath(item) })) },
      },
      description: "The commands. One account's are applied in this order.",
      example: [{ type: 'consume', account: 'acme', idempotency_key: 'job-42', amount: 10 }],
    },
    IsArray({ message: 'must be a list' }),
  )
  items!: unknown[];
}

export class BatchResult {
  @Property('integer', 'The status that the command would have had alone.') status!: number;
  @Property('flag', 'With 201: whether it had been booked before.', { optional: true }) replayed?: boolean;
  @Property(Entry, 'With 201, unless `Prefer: return=minimal`.', { optional: true }) entry?: Entry;
  @Property('uuid', "With 201 and `Prefer: return=minimal`: the entry's id.", { optional: true }) id?: string;
  @Property(Problem, 'With any other status.', { optional: true }) error?: Problem;
}

export class BatchResults {
  @Property([BatchResult], 'One for each item, in the same order.') results!: BatchResult[];
}
