/** A whole number of credits that a double holds exactly. Running sums, which may grow past that, are `bigint`. */
export type Credits = number;

export const MAX_AMOUNT: Credits = 10 ** 15;
export const MAX_BALANCE: Credits = Number.MAX_SAFE_INTEGER;

export function total(parts: readonly { readonly amount: Credits }[]): Credits {
  return parts.reduce((sum, part) => sum + part.amount, 0);
}
