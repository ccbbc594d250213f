import { type Account, available } from '../account';
import { type Credits, MAX_BALANCE } from '../credits';
import type { Draft } from '../draft';
import { allowance, heldBy, memberIn } from '../members';
import { type Refusal, refuse } from '../refusal';

export function canSpend(account: Account, required: Credits): boolean {
  return required === 0 || required - account.terms.overdraft_limit <= available(account);
}

export function checkFunds(account: Account, required: Credits): Refusal | undefined {
  if (canSpend(account, required)) return undefined;
  const figures = { available: available(account), required };
  return refuse(
    'insufficient_credits',
    `This needs ${required} credits, and ${figures.available} are available`,
    figures,
  );
}

export function checkAllowance(draft: Draft, memberId: string | undefined, required: Credits): Refusal | undefined {
  if (memberId === undefined) return undefined;
  const member = draft.facts.member(memberId);
  if (!member?.active) return notAMember();

  const left = allowance(memberIn(draft.account.period, member), heldBy(draft.account, memberId));
  if (left === null || BigInt(required) <= left) return undefined;
  const figures = { available: Number(left), required };
  return refuse(
    'member_limit_reached',
    `This needs ${required} credits, and the member's allowance is ${left}`,
    figures,
  );
}

export function notAMember(): Refusal {
  return refuse('not_a_member', 'That account is not a member of this one');
}

/** How many more credits the balance can take. */
export function room(account: Account): Credits {
  return MAX_BALANCE - account.balance;
}

export function checkRoom(account: Account, amount: Credits): Refusal | undefined {
  if (amount <= room(account)) return undefined;
  return refuse('balance_limit', `${amount} more credits would take the balance past ${MAX_BALANCE}`);
}
