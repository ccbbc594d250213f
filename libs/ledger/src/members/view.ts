import { allowance, type Credits, type Member, memberIn, type Period } from '@app/domain';

export interface MemberView extends Pick<
  Member,
  'member_id' | 'monthly_limit' | 'rollover_enabled' | 'carried' | 'used' | 'pending'
> {
  readonly held: Credits;
  /** Null with no cap. */
  readonly allowance: bigint | null;
}

export function memberView(period: Period, stored: Member, held: Credits): MemberView {
  const member = memberIn(period, stored);
  const { member_id, monthly_limit, rollover_enabled, carried, used, pending } = member;
  return {
    member_id,
    monthly_limit,
    rollover_enabled,
    carried,
    used,
    held,
    allowance: allowance(member, held),
    pending,
  };
}
