import { DAY, iso, midnightBefore } from './calendar';
import { allowance, available, availableFor, BALANCE_LIMIT, findMember, leftToday, max, scheduled } from './figures';
import { reach } from './outcomes';
import { type Account, type Answer, type Member, type Purpose, refusal } from './state';

export function insufficient(account: Account, required: bigint, purpose: Purpose = {}): Answer {
  if (required <= available(account)) reach(account, 'refused for a restriction');
  if (required <= availableFor(account, purpose) + scheduled(account)) reach(account, 'refused until a start');
  return refusal(402, 'insufficient_credits', { available: availableFor(account, purpose), required });
}

/** Not even what ignores the overdraft limit may take `available` this far down. */
export function checkFloor(account: Account, fall: bigint): Answer | undefined {
  if (availableFor(account) - fall >= -BALANCE_LIMIT) return undefined;
  reach(account, 'debt refused at the balance limit');
  return refusal(409, 'balance_limit');
}

/** All that can stand in the way of spending `required`, but for the funds. */
export function checkLimits(account: Account, required: bigint, memberId: string | null, cost = 0n) {
  const { status } = account.terms;
  if (status !== 'active') return refusal(409, `account_${status}`);
  if (!memberId) return checkDay(account, required);

  const member = findMember(account, memberId);
  if (!member) return refusal(409, 'not_a_member');
  const ofMember = max(required, cost > 0n ? 1n : 0n);
  const refused = checkAllowance(account, ofMember, member) ?? checkDay(account, ofMember, member);
  if (refused && required === 0n) reach(account, 'fraction refused to a member with nothing left');
  return refused ?? checkDay(account, required);
}

function checkAllowance(account: Account, required: bigint, member: Member): Answer | undefined {
  const left = allowance(account, member);
  if (left === null || required <= left) return undefined;
  return refusal(402, 'member_limit_reached', { available: left, required });
}

function checkDay(account: Account, required: bigint, member?: Member): Answer | undefined {
  const left = leftToday(account, member);
  if (left === null || required <= left) return undefined;
  reach(account, member ? "member's day used up" : "account's day used up");
  const resets_at = iso(midnightBefore(account.world.now) + DAY);
  return refusal(402, 'daily_limit_reached', { available: left, required, resets_at });
}
