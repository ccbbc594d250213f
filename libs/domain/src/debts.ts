import { type Credits, total } from './credits';
import type { EventOf } from './events';
import type { Funding, Shortfall } from './funding';
import { type Draw, slice } from './grants';

/** A consumption's funding as it was written. An earlier release did not note a debt's place, so none is followed. */
export function fundingOf({ version, data: { delta, draws, debt_ahead } }: EventOf<'consume'>): Funding {
  return { version, draws, owed: debt_ahead === undefined ? 0 : -delta - total(draws), ahead: debt_ahead ?? 0 };
}

/** The funding after a later repayment on its account. */
export function afterRepayment<F extends Funding>(funding: F, { data }: EventOf<'debt_repaid'>): F {
  if (funding.owed === 0) return funding;
  const repaid = total(data.draws);
  if (data.debt_of === funding.version) return { ...funding, owed: funding.owed - repaid };
  if (data.debt_of !== undefined) {
    return data.debt_of < funding.version ? { ...funding, ahead: funding.ahead - repaid } : funding;
  }

  const own = slice(data.draws, funding.ahead, funding.ahead + funding.owed);
  return {
    ...funding,
    draws: [...funding.draws, ...own],
    owed: funding.owed - total(own),
    ahead: Math.max(funding.ahead - repaid, 0),
  };
}

/** Where the last `amount` of the `outstanding` credits go back to: to cancel what is owed, then last drawn first. */
export function unwind(funding: Funding, outstanding: Credits, amount: Credits): { cancelled: Credits; back: Draw[] } {
  const cancelled = Math.min(amount, funding.owed);
  return { cancelled, back: slice(funding.draws, outstanding - amount, outstanding - cancelled).reverse() };
}

export function sizeOf(shortfall: Shortfall): Credits {
  return total(shortfall.draws) + shortfall.owed;
}
