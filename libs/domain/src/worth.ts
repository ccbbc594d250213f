import type { Difference } from './collection';
import { divideUp } from './cost';
import type { Credits } from './credits';
import type { EventOf, LedgerEvent } from './events';
import type { Grant } from './grants';
import type { Money } from './money';

/** What one event did to the worth of an account's paid grants, in one currency's minor units. */
export interface WorthMoved {
  readonly currency: string;
  readonly paid: bigint;
  readonly earned: bigint;
  readonly expired: bigint;
  readonly reversed: bigint;
  readonly adjusted: bigint;
}

/** Rounded down, so an empty grant has released exactly what was paid. Null if nothing was paid. */
export function worthOf({ paid, remaining, amount }: Grant): number | null {
  return paid ? Number((BigInt(paid.amount) * BigInt(remaining)) / BigInt(amount)) : null;
}

/** The money that reversing `amount` more of a top-up stands for. It rounds up the running total, not each part. */
export function paidBack({ data }: EventOf<'topup'>, reversedBefore: Credits, amount: Credits): Money | undefined {
  const { paid, delta } = data;
  if (!paid) return undefined;
  const share = (credits: Credits): bigint => divideUp(BigInt(paid.amount) * BigInt(credits), BigInt(delta));
  return { amount: Number(share(reversedBefore + amount) - share(reversedBefore)), currency: paid.currency };
}

/** One for each currency in which a figure is not 0. `earned` is whatever the other figures leave unexplained. */
export function worthMoved(event: LedgerEvent, grants: readonly Difference<Grant>[]): WorthMoved[] {
  const back = event.type === 'adjustment' ? event.data.paid_back : undefined;
  if (!back && !grants.some(({ before, after }) => (before ?? after)?.paid)) return [];
  const falls = fallsInWorth(grants);
  if (back && !falls.has(back.currency)) falls.set(back.currency, 0n);

  return Array.from(falls).flatMap(([currency, fall]) => {
    const paid = event.type === 'topup' ? -fall : 0n;
    const expired = event.type === 'expiry' ? fall : 0n;
    const reversed = back?.currency === currency ? BigInt(back.amount) : 0n;
    const adjusted = event.type === 'adjustment' && event.data.entry_id === undefined ? fall : 0n;
    const earned = fall + paid - expired - reversed - adjusted;
    return fall === 0n && reversed === 0n ? [] : [{ currency, paid, earned, expired, reversed, adjusted }];
  });
}

function fallsInWorth(grants: readonly Difference<Grant>[]): Map<string, bigint> {
  const falls = new Map<string, bigint>();
  const worth = (grant: Grant | undefined): bigint => BigInt((grant && worthOf(grant)) ?? 0);
  for (const { before, after } of grants) {
    const currency = (before ?? after)?.paid?.currency;
    if (currency) falls.set(currency, (falls.get(currency) ?? 0n) + worth(before) - worth(after));
  }
  return falls;
}
