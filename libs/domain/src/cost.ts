import { type Credits, MAX_AMOUNT } from './credits';

/** Exact credits as the API and the journal write them: a decimal with up to 12 places, such as "0.0375". */
export type Cost = string;

/** Exact credits for arithmetic, in units of 10^-12 of a credit. */
export type Exact = bigint;

const PLACES = 12;
export const ONE_CREDIT: Exact = 10n ** BigInt(PLACES);
export const MAX_COST: Exact = BigInt(MAX_AMOUNT) * ONE_CREDIT;

const DECIMAL = /^\d{1,16}(\.\d{1,12})?$/;

export function isCost(text: string): boolean {
  return DECIMAL.test(text) && exact(text) <= MAX_COST;
}

export function exact(cost: Cost): Exact {
  const [whole = '', places = ''] = cost.split('.');
  return BigInt(whole + places.padEnd(PLACES, '0'));
}

/** With no leading or trailing zeros, so that one cost has one spelling. */
export function costOf(value: Exact): Cost {
  const digits = value.toString().padStart(PLACES + 1, '0');
  const places = digits.slice(-PLACES).replace(/0+$/, '');
  return digits.slice(0, -PLACES) + (places && `.${places}`);
}

export function roundedDown(value: Exact): Credits {
  return Number(value / ONE_CREDIT);
}

export function roundedUp(value: Exact): Credits {
  return Number(divideUp(value, ONE_CREDIT));
}

export function divideUp(dividend: bigint, divisor: bigint): bigint {
  return (dividend + divisor - 1n) / divisor;
}
