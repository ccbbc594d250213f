import type { Account } from './account';
import { CYCLE_NAMES, isIdle } from './allotments';
import type { Context } from './context';
import type { Accepted } from './decide';
import { BY_SYSTEM, Draft } from './draft';
import type { Needs } from './facts';
import type { Hold } from './open-holds';
import { endCycle } from './rules/allotments';
import { captureSoFar, needsToEnd } from './rules/capture';
import { expireGrant, repayDebt, routeFreed } from './rules/freed';
import { endPeriod, nextPlans } from './rules/period-end';
import { nextWarning, signalCrossings, warnOfEnds } from './rules/signals';
import { type Instant, plus } from './time';

const LAPSES_AHEAD = 200;

interface Due {
  readonly at: Instant;
  happen(draft: Draft): void;
}

/** What time brings about, in the order in which it happens at one instant. Each gives the next of its kind. */
const TIMED: readonly ((account: Account) => Due | undefined)[] = [
  ({ grants }) => {
    const grant = grants.nextToStart();
    return grant?.starts_at ? { at: grant.starts_at, happen: (draft) => start(draft, grant.id) } : undefined;
  },
  ({ holds }) => {
    const hold = holds.nextToLapse();
    return hold && { at: hold.expires_at, happen: (draft) => lapse(draft, hold) };
  },
  ({ grants }) => {
    const grant = grants.nextToEnd();
    return grant?.expires_at ? { at: grant.expires_at, happen: (draft) => expireGrant(draft, grant) } : undefined;
  },
  ({ terms, grants, period }) => {
    const matters = terms.plan !== null || terms.pending_plan !== null || grants.freeOf('plan').length > 0;
    return matters ? { at: period.end, happen: endPeriod } : undefined;
  },
  ...CYCLE_NAMES.map((name) => ({ allotments }: Account): Due | undefined => {
    const cycle = allotments?.[name];
    return cycle && !isIdle(cycle) ? { at: cycle.ends_at, happen: (draft) => endCycle(draft, name) } : undefined;
  }),
  (account) => {
    const at = nextWarning(account);
    return at === undefined ? undefined : { at, happen: warnOfEnds };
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
  return {
    plan: account.period.end <= now ? nextPlans(account) : [],
    ...(lapsed.length > 0 && needsToEnd(account, lapsed)),
  };
}

function nextDue(account: Account): Due | undefined {
  let next: Due | undefined;
  for (const nextOfKind of TIMED) {
    const due = nextOfKind(account);
    if (due && (!next || due.at < next.at)) next = due;
  }
  return next;
}

function start(draft: Draft, grant_id: string): void {
  draft.record('grant_started', { grant_id }, BY_SYSTEM);
  repayDebt(draft);
}

function lapse(draft: Draft, hold: Hold): void {
  // A grant that ends at this same instant has not ended yet.
  const until = plus(hold.expires_at, -1);
  if (hold.so_far) return captureSoFar(draft, hold, hold.so_far, until);
  draft.record('hold_expired', { hold }, BY_SYSTEM);
  routeFreed(draft, until);
}
