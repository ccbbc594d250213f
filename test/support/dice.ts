import fc from 'fast-check';

const die = () => fc.noBias(fc.nat());

/** Seeded choices that are drawn as the run goes, so that each can aim at the state which the run has reached. */
export function createDice(seed: number) {
  const draw = fc.sample(fc.gen(), { seed, numRuns: 1 })[0]!;
  const int = (min: number, max: number) => min + (draw(die) % (max - min + 1));
  const pick = <T>(options: readonly T[]): T => options[int(0, Math.max(0, options.length - 1))]!;
  const chance = (percent: number) => int(1, 100) <= percent;
  return {
    int,
    pick,
    chance,
    weighted: <T>(...options: [weight: number, option: T][]): T =>
      pick(options.flatMap(([weight, option]) => Array<T>(weight).fill(option))),
    /** To spread into a body: the fields that often, and otherwise none. */
    sometimes: <T extends object>(percent: number, fields: T): Partial<T> => (chance(percent) ? fields : {}),
  };
}

export type Dice = ReturnType<typeof createDice>;
