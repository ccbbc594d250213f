import type { Account } from './account';
import type { Context } from './context';
import type { Accepted } from './decide';
import { BY_SYSTEM, Draft } from './draft';
import type { Needs } from './facts';
import type { Hold } from './open-holds';
import { creditorsOfHolds, expireGrant, routeFreed } from './rules/freed';
import { endPeriod, nextPlans } from './rules/period-end';
import { signalCrossings } from './rules/signals';
import { type Instant, plus } from './time';

const LAPSES_AHEAD = 200;

interface Due {
  readonly at: Instant;
  happen(draft: Draft): void;
}

/** What time brings about, in the order in which it happens at one instant. Each gives the next of its kind. */
const TIMED: readonly ((account: Account) => Due | undefined)[] = [
  ({ holds }) => {
    const hold = holds.nextToLapse();
    return hold && { at: hold.expires_at, happen: (draft) => lapse(draft, hold) };
  },
  ({ grants }) => {
    const grant = grants.nextToEnd();
    return grant?.expires_at ? { at: grant.expires_at, happen: (draft) => expireGrant(draft, grant) } : undefined;
  },
  ({ terms, grants, period }) => {
    const matters = terms.plan !== null || terms.pending_plan !== null || grants.freeOfPlan().length > 0;
    return matters ? { at: period.end, happen: endPeriod } : undefined;
  },
];

/** When time will next change the account, if ever. */
export function dueAt(account: Account): Instant | null {
  return nextDue(account)?.at ?? null;
}

/**
 * The next thing that is due by `context.now`, if any is. Each is decided at its own time, so lateness changes nothing,
 * and a caller may stop after any and go on later.
 */
export function decideDue(account: Account, context: Context): Accepted | undefined {
  const due = nextDue(account);
  if (!due || due.at > context.now) return undefined;
  const draft = new Draft(account, context, due.at);
  due.happen(draft);
  signalCrossings(draft);
  return { events: draft.events, account: draft.account };
}

/** The facts that catching up needs next. */
export function needsOfDue(account: Account, now: Instant): Needs {
  const lapsed: Hold[] = [];
  for (const hold of account.holds.all()) if (hold.expires_at > now || lapsed.push(hold) >= LAPSES_AHEAD) break;
  return { plan: account.period.end <= now ? nextPlans(account) : [], grant: creditorsOfHolds(account, lapsed) };
}

function nextDue(account: Account): Due | undefined {
  let next: Due | undefined;
  for (const nextOfKind of TIMED) {
    const due = nextOfKind(account);
    if (due && (!next || due.at < next.at)) next = due;
  }
  return next;
}

function lapse(draft: Draft, hold: Hold): void {
  draft.record('hold_expired', { hold }, BY_SYSTEM);
  // A grant that ends at this same instant has not ended yet.
  routeFreed(draft, plus(hold.expires_at, -1));
}
