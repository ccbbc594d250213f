import type { EventOf, LedgerEvent } from '@app/domain';
import type { Book, Sources } from './book';
import { checkConsumption } from './consumptions';
import { checkAdjustment, checkExpiry, checkRefund } from './corrections';
import { checkHold, checkHoldChange, checkRelease } from './holds';
import { checkAllocation, checkRemoval } from './members';
import { checkGrantChange, checkTopup } from './purchases';
import {
  ifAny,
  schemaOfConsumption,
  schemaOfGrant,
  schemaOfHold,
  schemaOfPlacing,
  schemaOfReturns,
  schemaOfTerms,
} from './schemas';
import { checkOpening, checkRestart, checkTermsChange } from './terms';

/** All that the rules know of one type of event. What the ledger writes of its own accord is in due.ts and owed.ts. */
interface EventType<Event extends LedgerEvent> {
  /** Null if no caller can ask for it. */
  readonly command: Command<Event> | null;
  /** The lowest schema that has all that the event uses, which is the one that it must have. */
  schema(data: Event['data']): number;
  /** Whether it has a field that the first release never wrote, though its schema is 1. */
  isModern?(data: Event['data']): boolean;
}

interface Command<Event extends LedgerEvent> {
  /** The caller's key needs one of these. */
  scopes(data: Event['data'], book: Book): readonly string[];
  /** Checks the event, and enters it in the book. */
  check(book: Book, sources: Sources, event: Event): void;
}

const issuing = (): string[] => ['credits:issue'];
const consuming = (): string[] => ['credits:consume'];

const TYPES: { readonly [Type in LedgerEvent['type']]: EventType<EventOf<Type>> } = {
  topup: {
    command: { scopes: issuing, check: checkTopup },
    schema: (data) => Math.max(schemaOfGrant(data), ifAny(2, data.paid, data.payment_id)),
    isModern: (data) => 'plan_version' in data,
  },
  consume: {
    command: { scopes: (data) => (data.settled ? issuing() : consuming()), check: checkConsumption },
    schema: schemaOfConsumption,
    isModern: (data) => 'debt_ahead' in data,
  },
  refund: {
    command: { scopes: issuing, check: checkRefund },
    schema: (data) => schemaOfReturns(data.returns),
    isModern: (data) => 'consumed_version' in data,
  },
  adjustment: {
    command: { scopes: issuing, check: checkAdjustment },
    schema: (data) => Math.max(ifAny(2, data.entry_id), ifAny(3, data.rolled_over)),
  },
  expiry: { command: { scopes: issuing, check: checkExpiry }, schema: () => 1 },
  account_opened: {
    command: { scopes: issuing, check: checkOpening },
    schema: (data) => Math.max(schemaOfTerms(data.terms), ifAny(2, data.plan_credits_left)),
    isModern: (data) => 'status' in data.terms,
  },
  terms_changed: {
    command: { scopes: issuing, check: checkTermsChange },
    schema: (data) => schemaOfTerms(data.terms),
    isModern: (data) => 'status' in data.terms,
  },
  period_ended: { command: null, schema: () => 1, isModern: (data) => 'room' in data || 'plan_version' in data },
  period_restarted: { command: { scopes: issuing, check: checkRestart }, schema: () => 2 },
  debt_repaid: { command: null, schema: () => 1 },
  draws_undone: { command: null, schema: (data) => Math.max(schemaOfReturns(data.returns), 2) },
  grant_changed: {
    command: { scopes: issuing, check: checkGrantChange },
    schema: (data) => Math.max(schemaOfGrant(data.grant), 2),
  },
  hold_placed: { command: { scopes: consuming, check: checkHold }, schema: schemaOfPlacing },
  hold_released: { command: { scopes: consuming, check: checkRelease }, schema: (data) => schemaOfHold(data.hold) },
  hold_expired: { command: null, schema: (data) => schemaOfHold(data.hold) },
  member_allocated: {
    command: {
      scopes: (data, book) => (book.members?.get(data.member_id)?.active ? [...issuing(), 'credits:write'] : issuing()),
      check: checkAllocation,
    },
    schema: (data) => ifAny(2, data.daily_limit),
    isModern: (data) => 'daily_limit' in data,
  },
  member_removed: { command: { scopes: issuing, check: checkRemoval }, schema: () => 1 },
  balance_low: { command: null, schema: () => 1 },
  balance_depleted: { command: null, schema: () => 1 },
  grant_started: { command: null, schema: () => 3 },
  plan_read: { command: null, schema: () => 3 },
  day_ended: { command: null, schema: () => 3 },
  week_ended: { command: null, schema: () => 3 },
  hold_changed: { command: { scopes: consuming, check: checkHoldChange }, schema: () => 3 },
  grant_used: { command: null, schema: () => 3 },
  grant_expiring: { command: null, schema: () => 3 },
  member_used: { command: null, schema: () => 3 },
};

export function typeOf({ type }: LedgerEvent): EventType<LedgerEvent> {
  return TYPES[type];
}
