import { grouped, groupedDecimal, MAX_AMOUNT, parseDecimal, parseWhole, shortDecimal } from './figures';

/** So many credits for every `per` of a quantity. */
export interface Rate {
  credits: number;
  per: number;
}

/** Largest first. */
const UNITS = [
  { zeros: 9, words: 'a billion' },
  { zeros: 6, words: 'a million' },
  { zeros: 3, words: 'a thousand' },
  { zeros: 0, words: 'each' },
];

/** As people write it: `300 a million`, `2.5 a thousand`, `2 each`, `7 per 60`. It is never rounded. */
export function rateLabel({ credits, per }: Rate): string {
  const zeros = /^1(0*)$/.exec(String(per))?.[1]?.length ?? -1;
  const unit = UNITS.find((candidate) => candidate.zeros <= zeros);
  if (!unit) return `${grouped(credits)} per ${grouped(per)}`;
  return `${groupedDecimal(shortDecimal(credits, zeros - unit.zeros))} ${unit.words}`;
}

export function ratesLabel(rates: Record<string, Rate>, labelOf: (quantity: string) => string): string {
  return Object.entries(rates)
    .map(([quantity, rate]) => `${labelOf(quantity)} ${rateLabel(rate)}`)
    .join(', ');
}

/** Reads whatever `rateLabel` writes, `per million` for `a million`, and a bare figure as `each`. */
export function parseRate(text: string): Rate | undefined {
  const [, figure = '', unit = ''] = /^([^a-z]*)(.*)$/.exec(text.toLowerCase().replace(/\s+/g, ' ').trim()) ?? [];
  const credits = parseDecimal(figure);
  const count = countOf(unit || 'each');
  if (!credits || !count) return undefined;
  const per = count * 10n ** BigInt(credits.places);
  if (credits.digits > MAX_AMOUNT || per > MAX_AMOUNT) return undefined;
  return { credits: Number(credits.digits), per: Number(per) };
}

function countOf(unit: string): bigint | undefined {
  const named = UNITS.find(({ words }) => words === unit.replace(/^per /, 'a '));
  if (named) return 10n ** BigInt(named.zeros);
  return unit.startsWith('per ') ? parseWhole(unit.slice('per '.length)) : undefined;
}
