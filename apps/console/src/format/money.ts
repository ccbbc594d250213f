import { currencyCoded } from '@app/currencies';
import { type Figure, groupedDecimal, parseDecimal, withPoint } from './figures';

/** `amount` is in the currency's minor units, as the API has it. */
export interface Money {
  amount: Figure;
  currency: string;
}

/** How many decimals ISO 4217 gives a currency: 2 for USD, 0 for JPY, 3 for KWD. Undefined if it is not one. */
export function decimalsOf(currency: string): number | undefined {
  return currencyCoded(currency)?.digits;
}

/** In whole units, for a machine to read: `-1049.00`. */
export function majorUnits({ amount, currency }: Money): string {
  return withPoint(amount, decimalsOf(currency) ?? 0);
}

/** `−1,049.00`, for where the currency is already named. */
export function moneyFigure(money: Money): string {
  return groupedDecimal(majorUnits(money));
}

export function moneyLabel(money: Money): string {
  return `${moneyFigure(money)} ${money.currency}`;
}

/** The minor units in `49`, `49.5` or `1,049.50`. More decimals than the currency has are never rounded: undefined. */
export function parseMinorUnits(text: string, decimals: number): bigint | undefined {
  const typed = parseDecimal(text);
  return typed && typed.places <= decimals ? typed.digits * 10n ** BigInt(decimals - typed.places) : undefined;
}
