import { CHANGE_TYPES, type ChangeType } from '@app/journal';
import { Integer, OneOf, Text } from '../../../plumbing/input/fields';
import { Property } from '../../../plumbing/openapi/property';

const MAX_NUMBER = Number.MAX_SAFE_INTEGER;

export class ChangesQuery {
  @Integer({ max: MAX_NUMBER, default: 0, description: 'The last number already read.' })
  after!: number;

  @Integer({ max: MAX_NUMBER, optional: true, description: 'The last number wanted.' })
  until?: number;

  @Integer({ min: 1, max: 1000, default: 100, description: 'The most changes to return.' })
  limit!: number;

  @OneOf(CHANGE_TYPES, { optional: true, description: 'Only changes of this type.' })
  type?: ChangeType;

  @Text({
    optional: true,
    description: "Only changes to this: a plan's code, a price's name, or a key's or webhook's id.",
  })
  subject?: string;

  @OneOf(['asc', 'desc'], {
    default: 'asc',
    description: 'With `desc` the newest come first, and `until` turns the page.',
  })
  order!: 'asc' | 'desc';
}

export class Change {
  @Property('integer', 'Runs 1, 2, 3… with no gap.') number!: number;
  @Property({ enum: CHANGE_TYPES, enumName: 'ChangeType' }, 'What was done.') type!: ChangeType;
  @Property('time', 'When it was done.') recorded_at!: string;
  @Property('text', 'The id of the key that did it, or `system`.') actor!: string;
  @Property('object', 'The plan, price, key or webhook. It depends on `type`.') data!: object;
  @Property('text', 'The hash of the change before it.', { nullable: true }) previous_hash!: string | null;
  @Property('text', 'Hex SHA-256 of the RFC 8785 form of the change without `hash`.') hash!: string;
}

export class ChangePage {
  @Property([Change], 'Empty once the reader has caught up.') data!: Change[];
}
