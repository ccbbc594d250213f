import { allowance, type Credits, type Member, memberIn, usedTodayBy } from '@app/domain';
import type { CurrentWallet } from '../wallets/current-wallets';

export interface MemberView extends Omit<Member, 'active' | 'period_number' | 'updated_at'> {
  readonly held: Credits;
  /** Null with no cap. */
  readonly allowance: bigint | null;
}

export function memberView({ wallet, now }: CurrentWallet, stored: Member, held: Credits): MemberView {
  const member = memberIn(wallet.period, stored);
  const { member_id, monthly_limit, rollover_enabled, daily_limit, carried, used, pending } = member;
  return {
    member_id,
    monthly_limit,
    rollover_enabled,
    daily_limit,
    carried,
    used,
    used_today: usedTodayBy(member, now),
    held,
    allowance: allowance(member, held),
    pending,
  };
}
