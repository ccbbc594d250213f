import { data } from 'currency-codes';

export interface Currency {
  readonly code: string;
  /** The decimal places of its minor unit. */
  readonly digits: number;
}

/** What ISO 4217 has gained since the package's list of June 2024. */
const NEWER: Currency[] = [
  { code: 'XAD', digits: 2 },
  { code: 'XCG', digits: 2 },
];

/** Withdrawn, and here so that they outlast an update of the package: a release took them, and journals hold them. */
const WITHDRAWN: Currency[] = [
  { code: 'ANG', digits: 2 },
  { code: 'BGN', digits: 2 },
  { code: 'CUC', digits: 2 },
];

const BY_CODE = new Map<string, Currency>([...data, ...NEWER, ...WITHDRAWN].map((one) => [one.code, one]));

export const CURRENCY_CODES: readonly string[] = [...BY_CODE.keys()];

/** In either case. */
export function currencyCoded(code: string): Currency | undefined {
  return BY_CODE.get(code.toUpperCase());
}
