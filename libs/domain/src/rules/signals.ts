import { BY_SYSTEM, type Draft } from '../draft';

/** Goes by a decision's net effect: a period's expiry and refill together are no crossing if the balance recovers. */
export function signalCrossings(draft: Draft): void {
  const before = draft.start.balance;
  const { balance, terms } = draft.account;
  const threshold = terms.low_balance_threshold;
  if (threshold !== null && before >= threshold && balance < threshold) {
    draft.record('balance_low', { balance, threshold }, BY_SYSTEM);
  }
  if (before > 0 && balance <= 0) draft.record('balance_depleted', { balance }, BY_SYSTEM);
}
