import type { Adjust } from '../commands';
import type { Draft } from '../draft';
import type { LedgerEvent } from '../events';
import { draw } from '../grants';
import type { Refusal } from '../refusal';
import { checkFunds, checkRoom } from './limits';
import { repayDebt } from './settle';

export function adjust(draft: Draft, { type, delta, ...notes }: Adjust): LedgerEvent | Refusal {
  const refusal = delta > 0 ? checkRoom(draft.account, delta) : checkFunds(draft.account, -delta);
  if (refusal) return refusal;

  const draws = delta > 0 ? [] : draw(draft.account.grants, -delta);
  const entry = draft.post(type, 'adjustments', delta, { ...notes, draws }, draft.caller);
  repayDebt(draft);
  return entry;
}
