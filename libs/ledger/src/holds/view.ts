import type { Cost, Credits, Hold } from '@app/domain';
import type { HoldStatus } from '@app/projections';

export interface HoldView extends Pick<Hold, 'id' | 'member_id' | 'amount' | 'expires_at' | 'created_at'> {
  readonly account_id: string;
  readonly status: HoldStatus;
  readonly so_far: { readonly amount: Credits | null; readonly cost: Cost | null } | null;
  readonly entry_id: string | null;
}

export function holdView(account_id: string, hold: Hold, status: HoldStatus, entry_id: string | null = null): HoldView {
  const { id, member_id, amount, expires_at, created_at } = hold;
  const so_far = hold.so_far ? { amount: hold.so_far.amount ?? null, cost: hold.so_far.cost ?? null } : null;
  return { id, account_id, member_id, amount, status, so_far, entry_id, expires_at, created_at };
}
