import { divideUp, reversalsOf, size, sum } from './figures';
import type { Account, Cause, Grant } from './state';

export const worth = (grant: Grant, credits: bigint) => (BigInt(grant.paid!.amount) * credits) / grant.amount;

/** The roll-forward of one paid grant, from the instant `from` up to but not including `until`. */
function rollGrant(account: Account, grant: Grant, from: number, until: number) {
  const worthBefore = (time: number) => worth(grant, grant.moves.findLast(({ at }) => at < time)?.after ?? 0n);
  const lostTo = (cause: Cause) =>
    sum(
      grant.moves.filter((move) => move.cause === cause && move.at >= from && move.at < until),
      ({ before, after }) => worth(grant, before) - worth(grant, after),
    );
  const reversedBefore = (time: number) => {
    const credits = sum(reversalsOf(account, grant), (entry) => (entry.effectiveAt < time ? size(entry) : 0n));
    return divideUp(BigInt(grant.paid!.amount) * credits, grant.amount);
  };

  const [opening, closing] = [worthBefore(from), worthBefore(until)];
  const [paid, expired, adjusted] = [-lostTo('opening'), lostTo('expiry'), lostTo('adjustment')];
  const reversed = reversedBefore(until) - reversedBefore(from);
  const earned = opening + paid - expired - reversed - adjusted - closing;
  return { opening, paid, earned, expired, reversed, adjusted, closing };
}

export const FIGURES = ['opening', 'paid', 'earned', 'expired', 'reversed', 'adjusted', 'closing'] as const;

/** A row for each currency in which the accounts have any figure over that time. */
export function rollForward(key: string, accounts: Account[], from: number, until: number) {
  const rolled = accounts.flatMap((account) =>
    account.grants
      .filter((grant) => grant.paid)
      .map((grant) => ({ currency: grant.paid!.currency, ...rollGrant(account, grant, from, until) })),
  );
  return [...new Set(rolled.map(({ currency }) => currency))].sort().flatMap((currency) => {
    const grants = rolled.filter((row) => row.currency === currency);
    const figures = FIGURES.map((figure) => [figure, sum(grants, (row) => row[figure])] as const);
    return figures.some(([, amount]) => amount !== 0n) ? [{ key, currency, ...Object.fromEntries(figures) }] : [];
  });
}
