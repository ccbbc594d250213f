/** The client gives a bigint for whatever a number could not hold exactly. */
export type Figure = number | bigint;

/** The most that the API takes as one amount. */
export const MAX_AMOUNT = 10 ** 15;

const GROUPED = new Intl.NumberFormat('en-US');
const COMPACT = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

export function grouped(figure: Figure): string {
  return GROUPED.format(BigInt(figure)).replace('-', '−');
}

export function signed(figure: Figure): string {
  return figure > 0 ? `+${grouped(figure)}` : grouped(figure);
}

/** Rounded, so only for a chart's axis. */
export function compact(figure: number): string {
  return figure < 1e15 ? COMPACT.format(figure) : figure.toExponential(1).replace('+', '');
}

export function counted(figure: Figure, noun: string): string {
  return `${grouped(figure)} ${noun}${BigInt(figure) === 1n ? '' : 's'}`;
}

export function sum(figures: readonly Figure[]): bigint {
  return figures.reduce<bigint>((total, figure) => total + BigInt(figure), 0n);
}

/** From 0 to 100. */
export function percentOf(part: Figure, whole: Figure): number {
  return whole > 0 ? Math.max(0, Math.min(100, (Number(part) / Number(whole)) * 100)) : 0;
}

/** A whole number, bare or grouped in threes. `1,5` and `1.500` mean different things to different people: undefined. */
export function parseWhole(text: string): bigint | undefined {
  const digits = text.trim();
  return /^(\d+|[1-9]\d{0,2}([,\s]\d{3})+)$/.test(digits) ? BigInt(digits.replace(/\D/g, '')) : undefined;
}

/** `12.50` is the digits 1250, with 2 places. The decimal mark is a point, and the whole part is read as `parseWhole` does. */
export function parseDecimal(text: string): { digits: bigint; places: number } | undefined {
  const [, before = '', after = ''] = /^([^.]*\d)(?:\.(\d+))?$/.exec(text.trim()) ?? [];
  const whole = parseWhole(before);
  return whole === undefined ? undefined : { digits: BigInt(`${whole}${after}`), places: after.length };
}

/** 1250 with 2 places is `12.50`. */
export function withPoint(digits: Figure, places: number): string {
  if (digits < 0) return `-${withPoint(-digits, places)}`;
  const padded = String(BigInt(digits)).padStart(places + 1, '0');
  return places === 0 ? padded : `${padded.slice(0, -places)}.${padded.slice(-places)}`;
}

const COST_PLACES = 12;

/** Adds up costs, which are decimals as text, with no digit lost. */
export function sumCosts(costs: readonly string[]): string {
  const units = costs.map((cost) => {
    const [whole = '', places = ''] = cost.split('.');
    return BigInt(whole + places.padEnd(COST_PLACES, '0'));
  });
  return shortDecimal(sum(units), COST_PLACES);
}

/** The same, with no zeros at the end: `12.5`. */
export function shortDecimal(digits: Figure, places: number): string {
  return withPoint(digits, places).replace(/(\.\d*[1-9])0+$|\.0+$/, '$1');
}

/** Takes a decimal as text, such as a cost, so that no digit is lost. */
export function groupedDecimal(decimal: string): string {
  return decimal.replace(/\d+/, (whole) => grouped(BigInt(whole))).replace('-', '−');
}
