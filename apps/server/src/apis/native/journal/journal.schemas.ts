import { Flag, Integer, OneOf, Text } from '../../../plumbing/input/fields';
import { Property } from '../../../plumbing/openapi/property';

const MAX_POSITION = Number.MAX_SAFE_INTEGER;

export class JournalQuery {
  @Integer({ max: MAX_POSITION, default: 0, description: 'The last position already read.' })
  after!: number;

  @Integer({ max: MAX_POSITION, optional: true, description: 'The last position wanted.' })
  until?: number;

  @Integer({ min: 1, max: 1000, default: 100, description: 'The most events to return.' })
  limit!: number;

  @Text({ optional: true, description: "Only this account's events: its UUID or `external_id`." })
  account?: string;

  @OneOf(['asc', 'desc'], {
    default: 'asc',
    description: 'With `desc` the newest come first, and `until` turns the page.',
  })
  order!: 'asc' | 'desc';
}

export class CheckpointQuery {
  @Flag({
    default: false,
    description: 'Waits until the checkpoint covers every write acknowledged before this request: 503 after 5 seconds.',
  })
  wait!: boolean;
}

export class JournalEvent {
  @Property('integer', 'Runs 1, 2, 3… over the whole ledger, and never changes.') position!: number;
  @Property('uuid', 'The account that it belongs to.') account_id!: string;
  @Property('integer', 'Runs 1, 2, 3… within the account.') version!: number;
  @Property('uuid', "For an entry, the entry's id.") id!: string;
  @Property('text', "An entry's type, or another such as `account_opened` or `hold_placed`.") type!: string;
  @Property('time', 'When it was written.') recorded_at!: string;
  @Property('object', 'Depends on `type`. An entry has `delta` and `postings` here.') data!: object;
  @Property('text', "The hash of the account's event before it.", { nullable: true }) previous_hash!: string | null;
  @Property('text', 'Hex SHA-256 of the RFC 8785 form of the event without `position` and `hash`.') hash!: string;
}

export class JournalPage {
  @Property([JournalEvent], 'Oldest first, by default. Empty once the reader has caught up.') data!: JournalEvent[];
}

export class ChangesHead {
  @Property('integer', 'The number of the last change, or 0.') number!: number;
  @Property('text', 'Its hash, or 64 zeros.') hash!: string;
}

export class Checkpoint {
  @Property('integer', 'The last position that the digest covers.') position!: number;
  @Property('text', 'Hex SHA-256 of the digest before it and the hash of the event at `position`.') digest!: string;
  @Property(ChangesHead, 'How far the change log had come.') changes!: ChangesHead;
}
