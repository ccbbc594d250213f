import type { Hold } from '@app/domain';
import type { HoldStatus } from '@app/projections';

export interface HoldView extends Pick<Hold, 'id' | 'member_id' | 'amount' | 'expires_at' | 'created_at'> {
  readonly account_id: string;
  readonly status: HoldStatus;
}

export function holdView(account_id: string, hold: Hold, status: HoldStatus): HoldView {
  const { id, member_id, amount, expires_at, created_at } = hold;
  return { id, account_id, member_id, amount, status, expires_at, created_at };
}
