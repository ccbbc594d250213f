// An entry that takes credits remembers who paid for it, and what it still owes, so that it can be undone.
import { allows, free, isEmptying, min, reversalsOf, total } from './figures';
import { first, freeParts, isCyclic, putBack, take } from './grants';
import { reach } from './outcomes';
import type { Account, Cause, Entry, Part } from './state';

/** Takes `amount` from the parts, and the rest as debt. */
export function draw(account: Account, entry: Entry, parts: Part[], amount: bigint, cause?: Cause): void {
  const draws = first(parts, amount);
  take(account, draws, cause);
  entry.draws.push(...draws);
  entry.debt = amount - total(draws);
}

/** Only a closed account repays from scheduled and restricted grants. */
export function repayDebts(account: Account): void {
  const isClosed = isEmptying(account);
  const debtors = account.entries.filter((entry) => entry.debt > 0n);
  for (const [i, entry] of debtors.entries()) {
    const parts = freeParts(account, (grant) => !grant.ended && (isClosed || allows(grant)));
    if (parts.length === 0) return;
    const payers = first(parts, entry.debt).map(({ grant }) => grant);
    if (payers.some((grant) => grant.scheduled)) reach(account, 'debt repaid from a scheduled grant at closing');
    if (payers.some((grant) => grant.onlyFor)) reach(account, 'debt repaid from a restricted grant at closing');
    if (payers.some(isCyclic)) reach(account, 'debt repaid from daily or weekly credits');
    draw(account, entry, parts, entry.debt);
    reach(account, entry.debt > 0n && debtors[i + 1] ? 'older debt repaid first' : 'debt repaid');
  }
}

/** Cancels what the entry still owes, and then pays back the grants that paid for it, last first. */
export function undo(account: Account, entry: Entry, amount: bigint): Part[] {
  const cancelled = min(entry.debt, amount);
  const returned = first(entry.draws.toReversed(), amount - cancelled);
  entry.debt -= cancelled;
  entry.draws = first(entry.draws, total(entry.draws) - total(returned));
  putBack(account, returned);
  return returned;
}

/** Credits that come back to a reversed grant make good what it lacked, which may bring some back to another. */
export function makeGoodReversals(account: Account): void {
  for (const { grant } of freeParts(account)) {
    for (const reversal of reversalsOf(account, grant).toReversed()) {
      const amount = min(free(account, grant), reversal.debt + total(reversal.draws));
      if (amount === 0n) continue;
      take(account, [{ grant, amount }]);
      const returned = undo(account, reversal, amount);
      reach(account, returned.length > 0 ? "reversal's draws undone" : "reversal's debt undone");
      if (grant.onlyFor) reach(account, 'reversal made good by a restricted grant');
      if (grant.ended) reach(account, 'reversal made good by an ended grant');
      return makeGoodReversals(account);
    }
  }
}
