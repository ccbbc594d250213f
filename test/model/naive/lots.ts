// Whose credits a plan grant has. A rollover mixes those of several top-ups, and a reversal asks about its own.
import { min, total } from './figures';
import type { Grant, Part } from './state';

/** The `amount` credits of the lots that follow the first `skipped`. */
function part(lots: Part[], skipped: bigint, amount = total(lots)): Part[] {
  const kept: Part[] = [];
  for (const lot of lots) {
    const passed = min(skipped, lot.amount);
    skipped -= passed;
    kept.push({ grant: lot.grant, amount: min(lot.amount - passed, amount - total(kept)) });
  }
  return kept.filter((lot) => lot.amount > 0n);
}

/** The oldest are spent first, so it is the newest that leave by a rollover or an expiry. */
function takeNewest({ grant, amount }: Part): Part[] {
  const stay = total(grant.lots) - amount;
  const leaving = part(grant.lots, stay);
  grant.lots = part(grant.lots, 0n, stay);
  for (const lot of leaving) if (lot.grant !== grant) lot.grant.rolledOver -= lot.amount;
  return leaving;
}

/** Of all that leave together, the oldest expire. The others make up the new grant. */
export function moveLots(carried: Part[], expired: Part[], to?: Grant): void {
  const all = [...carried, ...expired];
  const leaving = [...new Set(all.map(({ grant }) => grant))].flatMap((grant) =>
    takeNewest({ grant, amount: total(all.filter((part) => part.grant === grant)) }),
  );
  for (const { grant, amount } of part(leaving, 0n, total(expired))) grant.expired += amount;
  if (!to) return;
  to.lots = part(leaving, total(expired));
  for (const { grant, amount } of to.lots) grant.rolledOver += amount;
}

/** What a reversal draws from a grant is its own top-up's, if the grant has any: those count as the first to be spent. */
export function reverseLots(topup: Grant, draws: Part[]): void {
  for (const { grant, amount } of draws) {
    const gone = { grant: topup, amount: 0n };
    for (const lot of grant.lots.filter((lot) => lot.grant === topup).reverse()) {
      const taken = min(lot.amount, amount - gone.amount);
      lot.amount -= taken;
      gone.amount += taken;
    }
    grant.lots = part([gone, ...grant.lots], 0n);
  }
}
