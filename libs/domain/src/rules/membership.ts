import { type Allocation, NO_CAP } from '../allocation';
import type { Allocate, RemoveMember } from '../commands';
import type { Draft } from '../draft';
import type { LedgerEvent } from '../events';
import { type Member, memberIn } from '../members';
import type { Refusal } from '../refusal';
import { notAMember } from './limits';

export function allocate(draft: Draft, command: Allocate): LedgerEvent | Refusal {
  const { member_id } = command;
  const member = activeMember(draft, member_id);
  if (!member && !command.may_join) return notAMember();

  const { daily_limit = member?.daily_limit ?? null } = command;
  if (!member || appliesNow(member, command)) {
    const allocation = amended(member ?? NO_CAP, command);
    return draft.record('member_allocated', { member_id, allocation, pending: null, daily_limit }, draft.caller);
  }
  const pending = { ...amended(member.pending ?? member, command), effective_from: draft.account.period.end };
  const allocation = amended(member, {});
  return draft.record('member_allocated', { member_id, allocation, pending, daily_limit }, draft.caller);
}

export function removeMember(draft: Draft, { member_id }: RemoveMember): LedgerEvent | Refusal {
  return activeMember(draft, member_id) ? draft.record('member_removed', { member_id }, draft.caller) : notAMember();
}

function activeMember({ facts, account }: Draft, id: string): Member | undefined {
  const member = facts.member(id);
  return member?.active ? memberIn(account.period, member) : undefined;
}

function appliesNow(member: Member, { effective }: Allocate): boolean {
  return effective === 'now' || (effective === 'next_period_if_capped' && member.monthly_limit === null);
}

function amended(allocation: Allocation, changes: Partial<Allocation>): Allocation {
  const { monthly_limit = allocation.monthly_limit, rollover_enabled = allocation.rollover_enabled } = changes;
  return { monthly_limit, rollover_enabled };
}
