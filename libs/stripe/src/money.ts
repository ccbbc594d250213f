/** Where Stripe's unit is not ISO 4217's minor unit: how many decimal places to add. */
const PLACES: Readonly<Record<string, number>> = { isk: -2, ugx: -2, mga: 2 };

/** One of Stripe's amounts, in the ledger's units. */
export function inMinorUnits(amount: number, currency: string): number {
  const places = PLACES[currency] ?? 0;
  return places < 0 ? Math.round(amount / 10 ** -places) : amount * 10 ** places;
}

/** `whole × part ÷ all`, rounded down. */
export function shareDown(whole: number, part: number, all: number): number {
  return Number((BigInt(whole) * BigInt(part)) / BigInt(all));
}

/** `whole × part ÷ all`, rounded up. */
export function shareUp(whole: number, part: number, all: number): number {
  return Number((BigInt(whole) * BigInt(part) + BigInt(all - 1)) / BigInt(all));
}

export function sum<Item>(items: readonly Item[], figure: (item: Item) => number): number {
  return items.reduce((total, item) => total + figure(item), 0);
}
