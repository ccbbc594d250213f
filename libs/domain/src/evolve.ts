import { type Account, inPeriodAt, usedToday } from './account';
import { allotmentsAt } from './allotments';
import { ALLOTMENT_EFFECTS, countedAgain } from './effects/allotments';
import { CREDIT_EFFECTS } from './effects/credits';
import type { Effect, Effects } from './effects/effect';
import { HOLD_EFFECTS } from './effects/holds';
import { PERIOD_EFFECTS } from './effects/periods';
import { opened, TERMS_EFFECTS } from './effects/terms';
import { effectiveAt, type EventType, isEntry, lastInstantBefore, type LedgerEvent } from './events';
import type { GrantTerms } from './grants';
import { type Instant, latest } from './time';
import { useBy } from './use';

/** The latest schema. Stored events never change, so `evolve` reads every earlier one too. */
export const EVENT_SCHEMA = 3;

const EFFECTS: Effects<EventType> = {
  ...CREDIT_EFFECTS,
  ...HOLD_EFFECTS,
  ...PERIOD_EFFECTS,
  ...ALLOTMENT_EFFECTS,
  ...TERMS_EFFECTS,
};

/** The account after an event. A live write and a replay both come through here. */
export function evolve(before: Account | undefined, event: LedgerEvent): Account {
  const { schema } = event.data;
  if (!Number.isInteger(schema) || schema < 1 || schema > EVENT_SCHEMA) {
    throw new Error(`Event ${event.id} has schema ${schema}, which this release cannot read`);
  }
  if (event.type === 'account_opened') return opened(event);
  if (!before) throw new Error(`Event ${event.id} comes before its account was opened`);

  const account = effectOf(event).apply(movedOn(before, event), event);
  const use = event.type === 'consume' || event.type === 'refund' ? useBy(event, account.period) : undefined;
  return {
    ...account,
    version: event.version,
    recorded_at: event.recorded_at,
    sequence: isEntry(event) ? account.sequence + 1 : account.sequence,
    balance: isEntry(event) ? account.balance + event.data.delta : account.balance,
    scheduled: account.grants.scheduled,
    restricted: account.grants.restricted,
    used_today: usedToday(before, event.recorded_at) + (use?.today ?? 0n),
    period: use ? { ...account.period, used: account.period.used + use.period } : account.period,
    allotments: account.allotments && countedAgain(account.allotments, before, account),
    warned_until: account.terms.alerts?.days_before_expiry ? warnedUntil(before, event) : null,
  };
}

/** The end of a period or a day that changes nothing leaves no event, so the next event moves the account past it. */
function movedOn(before: Account, event: LedgerEvent): Account {
  // Of what falls due, only a hold's capture counts in a period.
  const hasPeriod = event.data.due_at === undefined || event.type === 'consume';
  const account = hasPeriod ? inPeriodAt(before, lastInstantBefore(event)) : before;
  return account.allotments
    ? { ...account, allotments: allotmentsAt(account.allotments, lastInstantBefore(event)) }
    : account;
}

/** Warnings come last at their instant. */
function warnedUntil({ warned_until }: Account, event: LedgerEvent): Instant {
  const until = event.type === 'grant_expiring' ? effectiveAt(event) : lastInstantBefore(event);
  return latest(until, warned_until ?? until);
}

/** Gives a new event the schema that its content needs. */
export function stamped<Event extends LedgerEvent>(event: Event): Event {
  Object.assign(event.data, { schema: effectOf(event).schema(event.data) });
  return event;
}

/** The member whose state an event changes, if any. */
export function memberChangedBy(event: LedgerEvent): string | undefined {
  return effectOf(event).member?.(event.data);
}

export function grantChangedBy(event: LedgerEvent): GrantTerms | undefined {
  return effectOf(event).grant?.(event.data);
}

function effectOf({ id, type }: LedgerEvent): Effect<LedgerEvent> {
  if (!Object.hasOwn(EFFECTS, type)) throw new Error(`Event ${id} has a type which this release cannot read`);
  return EFFECTS[type];
}
