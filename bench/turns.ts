import type { Figures } from './measure';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);

/** Takes one measurement, of a few seconds. */
export type Side = () => Promise<Figures>;

export interface Comparison {
  /** Of the round whose ratio is the median. */
  readonly ours: Figures;
  readonly theirs: Figures;
  readonly ratio: number;
  readonly lowest: number;
  readonly highest: number;
}

const byRate = (ours: Figures, theirs: Figures): number => ours.perSecond / theirs.perSecond;
export const byLatency = (ours: Figures, theirs: Figures): number => theirs.p50 / ours.p50;

/** A machine's speed drifts. So the two sides take turns, and each round compares them within the same few seconds. */
export async function inTurns(measureOurs: Side, measureTheirs: Side, ratioOf = byRate): Promise<Comparison> {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const [theirs, ours] = [await measureTheirs(), await measureOurs()];
    rounds.push({ ours, theirs, ratio: ratioOf(ours, theirs) });
  }
  const ratios = rounds.map(({ ratio }) => ratio);
  const median = rounds.sort((a, b) => a.ratio - b.ratio)[(ROUNDS - 1) >> 1];
  if (!median) throw new Error('BENCH_ROUNDS must be 1 or more');
  return { ...median, lowest: Math.min(...ratios), highest: Math.max(...ratios) };
}
