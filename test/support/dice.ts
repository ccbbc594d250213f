import fc from 'fast-check';
import { hash } from 'node:crypto';

const die = () => fc.noBias(fc.nat());

/** Seeded choices that are drawn as the run goes, so that each can aim at the state which the run has reached. */
export function createDice(seed: number) {
  const draw = fc.sample(fc.gen(), { seed, numRuns: 1 })[0]!;
  return diceOn(() => draw(die));
}

/** As `createDice`, for millions of throws: fast-check keeps every value that it has drawn. */
export function createLightDice(seed: number) {
  let [bytes, place] = [hash('sha512', String(seed), 'buffer'), 0];
  return diceOn(() => {
    if (place === bytes.length) [bytes, place] = [hash('sha512', bytes, 'buffer'), 0];
    place += 4;
    return bytes.readUInt32BE(place - 4);
  });
}

function diceOn(draw: () => number) {
  const int = (min: number, max: number) => min + (draw() % (max - min + 1));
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
