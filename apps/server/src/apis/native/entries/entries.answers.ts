import { ENTRY_FIELDS, ENTRY_TYPES, type EntryField, type EntryType, type FieldKind, type Fields } from '@app/domain';
import { EXPIRY_CAUSES } from '@app/ledger';
import { fieldsOf } from '../../../plumbing/input/field';
import { type Kind, Property } from '../../../plumbing/openapi/property';
import { Money } from '../money';
import { ENTRY_REQUESTS } from './entries.requests';

export class Posting {
  @Property('text', 'The account in the books, such as `wallet:<id>` or `consumed`.') ledger_account!: string;
  @Property({ enum: ['debit', 'credit'] }, 'Debits equal credits in every entry.') side!: string;
  @Property('integer', 'The credits moved.') amount!: number;
}

export class UndoneEntry {
  @Property('integer', 'Its number in the account.') sequence!: number;
  @Property('integer', 'Its change to the balance.') delta!: number;
  @Property('time', 'When it happened.') occurred_at!: string;
}

const optional = true;

export class Explanation {
  @Property(UndoneEntry, 'Refund, reversal: the entry that `entry_id` names.', { optional }) undoes?: UndoneEntry;
  @Property('integer', 'Consumption, top-up: how much of it was refunded or reversed.', { optional }) undone?: number;
  @Property('integer', 'Consumption, top-up: how much of it still can be.', { optional }) left?: number;
  @Property('integer', 'Consumption: the part of `left` that came from grants which have ended.', { optional })
  ended?: number;
  @Property({ enum: EXPIRY_CAUSES }, 'Expiry: why the credits went.', { optional }) cause?: string;
  @Property('text', 'Expiry: the category of its grant, unless it took from several.', { optional }) category?: string;
}

/** The fields that every entry has. Those of its own type are added below, from the domain's list. */
export class Entry {
  @Property('uuid', "A UUIDv7. A top-up's is also the id of its grant.") id!: string;
  @Property('uuid', 'The account.') account_id!: string;
  @Property('integer', "Counts the account's entries from 1, with no gap.") sequence!: number;
  @Property({ enum: ENTRY_TYPES, enumName: 'EntryType' }, 'The command that made it.') type!: string;
  @Property('integer', 'The change to the balance.') delta!: number;
  @Property('integer', 'The balance after this entry.') balance_after!: number;
  @Property([Posting], 'The two sides of the entry.') postings!: readonly Posting[];
  @Property('time', 'When it happened. Reports go by this.') occurred_at!: string;
  @Property('time', 'When it was booked. Balances, limits and periods go by this.') recorded_at!: string;
  @Property('text', 'The id of the key that made it, or `system`.') actor!: string;
  @Property('text', 'The key it was sent with.', { nullable: true }) idempotency_key!: string | null;
  @Property('text', 'Why it was made.', { nullable: true }) reason!: string | null;
  @Property('metadata', 'Your own labels.') metadata!: Record<string, string>;
  @Property(Explanation, 'Only in a read with `explain=true`.', { optional }) explanation?: Explanation;
}

type KeysOfAny<Request> = Request extends new () => infer Body ? keyof Body : never;
type Requested = KeysOfAny<(typeof ENTRY_REQUESTS)[keyof typeof ENTRY_REQUESTS]>;

/** The fields that no request describes, and those that read otherwise in an answer. */
const DESCRIPTIONS: Record<Exclude<EntryField, Requested>, string> & Partial<Record<EntryField, string>> = {
  category: 'Where its credits came from.',
  member_id: 'The member who spent.',
  hold_id: 'The hold that was captured.',
  base_cost: 'What the provider charged, if the price has a markup. A bound key gets null.',
  estimated: 'The counts are an estimate: the caller said so, or the ledger captured a hold that had lapsed.',
  price_version: 'The version of the price that worked the cost out.',
  settled_amount: 'What it counts as in usage reports, if it was settled elsewhere.',
  entry_id: 'The consumption that a refund gives back, or the top-up that an adjustment reverses.',
  grant_id: 'The grant that it was taken from.',
};

/** A top-up always has these. */
const NEVER_NULL: readonly string[] = ['category', 'priority'] satisfies EntryField[];

function kindOf(name: string, kind: FieldKind): Kind {
  if (typeof kind !== 'string') return NEVER_NULL.includes(name) ? { enum: kind } : 'text';
  if (kind === 'money') return Money;
  return (
    (
      { cost: 'text', percent: 'text', labels: 'metadata', quantities: 'counts', so_far: 'object' } as Record<
        string,
        Kind
      >
    )[kind] ?? (kind as Kind)
  );
}

/** Describes a field of an entry, or of the grant that it opens, in its request's words. */
export function ShownAsIn(type: EntryType, name: string, { prefix = '', optional = false } = {}): PropertyDecorator {
  const kind = kindOf(name, (ENTRY_FIELDS[type] as Fields)[name] as FieldKind);
  const about = DESCRIPTIONS[name as EntryField] ?? fieldsOf(ENTRY_REQUESTS[type]).get(name)?.description;
  return Property(kind, `${prefix}${about}`, { optional, ...(!NEVER_NULL.includes(name) && { nullable: true }) });
}

// A field is absent from the types of entry that do not have it, and null where it was not given.
for (const type of ENTRY_TYPES) {
  for (const name of Object.keys(ENTRY_FIELDS[type])) {
    const owners = ENTRY_TYPES.filter((other) => name in ENTRY_FIELDS[other]);
    ShownAsIn(type, name, { prefix: `For \`${owners.join('` and `')}\`: `, optional: true })(Entry.prototype, name);
  }
}
