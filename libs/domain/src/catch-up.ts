import type { Account, Hold } from './account';
import type { Context } from './context';
import { BY_SYSTEM, Draft, type Step } from './draft';
import { free, type Grant } from './grants';
import { endPeriod } from './rules/period-end';
import { expireGrant, settle } from './rules/settle';
import { signalCrossings } from './rules/signals';
import { type Instant, plus } from './time';

type Due = { readonly at: Instant } & (
  | { readonly ends: 'hold'; readonly hold: Hold }
  | { readonly ends: 'grant'; readonly grant: Grant }
  | { readonly ends: 'period' }
);

/** When time will next change the account, if ever. */
export function dueAt(account: Account): Instant | null {
  return nextDue(account)?.at ?? null;
}

/**
 * Everything due up to and including `context.now`, one thing at a time. Each is decided at its own time, so lateness
 * changes nothing, and a caller may stop partway and go on later.
 */
export function* catchUp(account: Account, context: Context): Generator<readonly Step[]> {
  let current = account;
  for (let due = nextDue(current); due && due.at <= context.now; due = nextDue(current)) {
    const draft = new Draft(current, context, due.at);
    end(draft, due);
    signalCrossings(draft, current.balance);
    yield draft.steps;
    current = draft.account;
  }
}

/** At one instant holds end first, then grants, then the period: a later kind must be strictly sooner to win. */
function nextDue({ holds, grants, terms, period }: Account): Due | undefined {
  const [hold] = holds;
  let next: Due | undefined = hold && { at: hold.expires_at, ends: 'hold', hold };
  let periodMatters = terms.plan !== null || terms.pending_plan !== null;

  for (const grant of grants) {
    if (grant.expires_at === null || free(grant) === 0) continue;
    if (grant.category === 'plan') periodMatters = true;
    else if (!next || grant.expires_at < next.at) next = { at: grant.expires_at, ends: 'grant', grant };
  }
  return periodMatters && (!next || period.end < next.at) ? { at: period.end, ends: 'period' } : next;
}

function end(draft: Draft, due: Due): void {
  switch (due.ends) {
    case 'hold':
      draft.record('hold_expired', { hold: due.hold }, BY_SYSTEM);
      // A grant that ends at this same instant has not ended yet.
      return settle(draft, plus(due.at, -1));
    case 'grant':
      return expireGrant(draft, due.grant);
    case 'period':
      return endPeriod(draft);
  }
}
