import type { EventOf, LedgerEvent, WrittenTerms } from '@app/domain';
import type { Book, Sources } from './book';
import { checkConsumption } from './consumptions';
import { checkAdjustment, checkExpiry, checkRefund } from './corrections';
import { checkHold, checkRelease } from './holds';
import { checkAllocation, checkRemoval } from './members';
import { checkGrantChange, checkTopup } from './purchases';
import { checkOpening, checkRestart, checkTermsChange } from './terms';

/** All that the rules know of one type of event. What the ledger writes of its own accord is checked in owed.ts. */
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
    schema: (data) => twoIfAny(data.paid, data.payment_id),
    isModern: (data) => 'plan_version' in data,
  },
  consume: {
    command: { scopes: (data) => (data.settled ? issuing() : consuming()), check: checkConsumption },
    schema: (data) => twoIfAny(data.cost, data.overdraw, data.settled),
    isModern: (data) => 'debt_ahead' in data,
  },
  refund: {
    command: { scopes: issuing, check: checkRefund },
    schema: () => 1,
    isModern: (data) => 'consumed_version' in data,
  },
  adjustment: { command: { scopes: issuing, check: checkAdjustment }, schema: (data) => twoIfAny(data.entry_id) },
  expiry: { command: { scopes: issuing, check: checkExpiry }, schema: () => 1 },
  account_opened: {
    command: { scopes: issuing, check: checkOpening },
    schema: (data) => Math.max(schemaOf(data.terms), twoIfAny(data.plan_credits_left)),
    isModern: (data) => 'status' in data.terms,
  },
  terms_changed: {
    command: { scopes: issuing, check: checkTermsChange },
    schema: (data) => schemaOf(data.terms),
    isModern: (data) => 'status' in data.terms,
  },
  period_ended: { command: null, schema: () => 1, isModern: (data) => 'room' in data || 'plan_version' in data },
  period_restarted: { command: { scopes: issuing, check: checkRestart }, schema: () => 2 },
  debt_repaid: { command: null, schema: () => 1 },
  draws_undone: { command: null, schema: () => 2 },
  grant_changed: { command: { scopes: issuing, check: checkGrantChange }, schema: () => 2 },
  hold_placed: { command: { scopes: consuming, check: checkHold }, schema: (data) => twoIfAny(data.cost) },
  hold_released: { command: { scopes: consuming, check: checkRelease }, schema: () => 1 },
  hold_expired: { command: null, schema: () => 1 },
  member_allocated: {
    command: {
      scopes: (data, book) => (book.members?.get(data.member_id)?.active ? [...issuing(), 'credits:write'] : issuing()),
      check: checkAllocation,
    },
    schema: (data) => twoIfAny(data.daily_limit),
    isModern: (data) => 'daily_limit' in data,
  },
  member_removed: { command: { scopes: issuing, check: checkRemoval }, schema: () => 1 },
  balance_low: { command: null, schema: () => 1 },
  balance_depleted: { command: null, schema: () => 1 },
  grant_started: { command: null, schema: () => 3 },
  plan_read: { command: null, schema: () => 3 },
  day_ended: { command: null, schema: () => 3 },
  week_ended: { command: null, schema: () => 3 },
  hold_changed: { command: null, schema: () => 3 },
  grant_used: { command: null, schema: () => 3 },
  grant_expiring: { command: null, schema: () => 3 },
  member_used: { command: null, schema: () => 3 },
};

export function typeOf({ type }: LedgerEvent): EventType<LedgerEvent> {
  return TYPES[type];
}

function twoIfAny(...values: unknown[]): number {
  return values.some((value) => value != null) ? 2 : 1;
}

function schemaOf({ status = 'active', pending_plan, daily_limit, auto_replenish: policy }: WrittenTerms): number {
  if (status !== 'active' || (policy?.max_at_once ?? 1) > 1) return 2;
  return twoIfAny(pending_plan, daily_limit, policy?.paid);
}
