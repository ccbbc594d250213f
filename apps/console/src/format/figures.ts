/** The client gives a bigint for whatever a number could not hold exactly. */
export type Figure = number | bigint;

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
