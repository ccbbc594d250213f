import { type Allocation, NO_CAP } from '../allocation';
import type { Credits } from '../credits';
import type { Draft, Rule } from '../draft';
import type { EventOf } from '../events';
import { type Member, memberIn } from '../members';
import { notAMember } from './limits';

interface Allocate extends Partial<Allocation> {
  readonly type: 'allocate';
  readonly member_id: string;
  /** Whether someone who is not a member joins, or is refused. */
  readonly may_join: boolean;
  /** Always applies at once. */
  readonly daily_limit?: Credits | null;
  readonly effective: 'now' | 'next_period' | 'next_period_if_capped';
}

export const allocate: Rule<Allocate, EventOf<'member_allocated'>> = {
  needs: ({ member_id }) => ({ member: [member_id] }),

  decide(draft, command) {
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
  },
};

export const removeMember: Rule<
  { readonly type: 'remove_member'; readonly member_id: string },
  EventOf<'member_removed'>
> = {
  needs: ({ member_id }) => ({ member: [member_id] }),

  decide: (draft, { member_id }) =>
    activeMember(draft, member_id) ? draft.record('member_removed', { member_id }, draft.caller) : notAMember(),
};

function activeMember(draft: Draft, id: string): Member | undefined {
  const member = draft.member(id);
  return member?.active ? memberIn(draft.account.period, member) : undefined;
}

function appliesNow(member: Member, { effective }: Allocate): boolean {
  return effective === 'now' || (effective === 'next_period_if_capped' && member.monthly_limit === null);
}

function amended(allocation: Allocation, changes: Partial<Allocation>): Allocation {
  const { monthly_limit = allocation.monthly_limit, rollover_enabled = allocation.rollover_enabled } = changes;
  return { monthly_limit, rollover_enabled };
}
