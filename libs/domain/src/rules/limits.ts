import { type Account, available, usedToday } from '../account';
import { type Credits, MAX_BALANCE, total } from '../credits';
import type { Draft } from '../draft';
import { draw } from '../grants';
import { allowance, memberIn, usedTodayBy } from '../members';
import { type Refusal, refuse } from '../refusal';
import { type Instant, startOfNextDay } from '../time';

/** Whatever may stop a spend before its funds are looked at: the status, the member's caps, the account's day. */
export function checkLimits(
  draft: Draft,
  memberId: string | undefined,
  required: Credits,
  costsAnything = false,
): Refusal | undefined {
  const { account, moment } = draft;
  const { status, daily_limit } = account.terms;
  if (status === 'frozen') return refuse('account_frozen', 'This account is frozen, and cannot spend');
  return (
    checkNotClosed(account) ??
    // Were a fraction free, a blocked member could go on leaving fractions for colleagues to pay.
    checkMember(draft, memberId, costsAnything ? Math.max(required, 1) : required) ??
    checkDay("the account's", daily_limit, usedToday(account, moment) + BigInt(account.held), required, moment)
  );
}

export function checkNotClosed({ terms }: Pick<Account, 'terms'>): Refusal | undefined {
  return terms.status === 'closed' ? refuse('account_closed', 'This account is closed') : undefined;
}

function checkMember(draft: Draft, memberId: string | undefined, required: Credits): Refusal | undefined {
  if (memberId === undefined) return undefined;
  const member = draft.member(memberId);
  if (!member?.active) return notAMember();

  const { account, moment } = draft;
  const held = account.holds.heldBy(memberId);
  const left = allowance(memberIn(account.period, member), held);
  if (left !== null && left < required) {
    const detail = `This needs ${required} credits, and the member's allowance is ${left}`;
    return refuse('member_limit_reached', detail, { available: Number(left), required });
  }
  return checkDay("the member's", member.daily_limit, usedTodayBy(member, moment) + BigInt(held), required, moment);
}

function checkDay(
  whose: string,
  limit: Credits | null,
  taken: bigint,
  required: Credits,
  now: Instant,
): Refusal | undefined {
  if (limit === null) return undefined;
  const left = taken < limit ? limit - Number(taken) : 0;
  if (required <= left) return undefined;
  const detail = `This needs ${required} credits, and ${left} are left of ${whose} daily limit`;
  return refuse('daily_limit_reached', detail, { available: left, required, resets_at: startOfNextDay(now) });
}

/** For work that is booked whatever the limits: a member who has left will do, and a stranger will not. */
export function checkWasMember(draft: Draft, memberId: string | undefined): Refusal | undefined {
  return memberId === undefined || draft.member(memberId) ? undefined : notAMember();
}

export function notAMember(): Refusal {
  return refuse('not_a_member', 'That account is not a member of this one');
}

/** What is available, but for the restricted credits that do not allow a spend. It stops counting at `enough`. */
export function availableFor(account: Account, subject: string | undefined, enough = Infinity): Credits {
  const unrestricted = available(account) - account.restricted;
  return unrestricted + allowed(account, subject, enough - unrestricted);
}

/** A spend may always take the restricted credits that allow it, whatever the debt. */
export function canSpend(account: Account, required: Credits, subject?: string): boolean {
  const unrestricted = Math.max(available(account) - account.restricted + account.terms.overdraft_limit, 0);
  return required - unrestricted <= allowed(account, subject, required - unrestricted);
}

function allowed({ grants, restricted }: Account, subject: string | undefined, most: Credits): Credits {
  return restricted === 0 || most <= 0 ? 0 : total(draw(grants.allowing(subject, most), most));
}

export function checkFunds(account: Account, required: Credits, subject?: string): Refusal | undefined {
  if (canSpend(account, required, subject)) return undefined;
  const figures = { available: availableFor(account, subject), required };
  return refuse(
    'insufficient_credits',
    `This needs ${required} credits, and ${figures.available} are available`,
    figures,
  );
}

/** How many more credits the balance can take, and so can the credits that repay no debt. */
export function room(account: Account): Credits {
  const setAside = account.scheduled + account.restricted;
  return MAX_BALANCE - (setAside > 0 ? Math.max(account.balance, setAside) : account.balance);
}

export function checkRoom(account: Account, amount: Credits): Refusal | undefined {
  if (amount <= room(account)) return undefined;
  return refuse('balance_limit', `${amount} more credits would take the balance past ${MAX_BALANCE}`);
}

/** The one limit on a debt that no overdraft holds back. Open holds count, as they can still be captured. */
export function checkFloor(account: Account, amount: Credits): Refusal | undefined {
  if (amount - MAX_BALANCE <= available(account) - account.restricted) return undefined;
  return refuse('balance_limit', `${amount} fewer credits would take the balance below ${-MAX_BALANCE}`);
}

/** For a command that has just added to the account's open holds, or to its grants with credits left. */
export function checkCount({ start, account, context }: Draft, what: 'holds' | 'grants'): Refusal | undefined {
  if (account[what].size <= Math.max(context.accountLimit, start[what].size)) return undefined;
  const things = what === 'holds' ? 'open holds' : 'grants with credits left';
  return refuse('too_many', `An account may have at most ${context.accountLimit} ${things}`);
}
