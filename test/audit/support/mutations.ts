import type { Dice } from '../../support/dice';
import { mended } from './journal';

/** These follow from the other figures, and are mended rather than changed. */
const SUMS = ['position', 'version', 'data.sequence', 'data.balance_after', 'data.balance', 'data.postings'];
/** And these are no figures, whatever they look like. */
const OTHERS = ['data.schema', 'data.metadata', 'data.idempotency_key', 'data.reason', 'data.description'];
const DECIMALS = ['cost', 'base_cost', 'discount_percent'];
const TIME = /^\d{4}-\d\d-\d\dT[\d:.]{12}Z$/;

/** The path of each number, time and decimal in an event. */
function figuresOf(value: any, path: string[] = []): string[][] {
  if ([...SUMS, ...OTHERS].includes(path.join('.'))) return [];
  if (typeof value === 'object' && value !== null) {
    return Object.keys(value).flatMap((key) => figuresOf(value[key], [...path, key]));
  }
  return typeof value === 'number' || TIME.test(value) || DECIMALS.includes(path.at(-1)!) ? [path] : [];
}

/** Mostly a near miss, which is the hardest to notice. */
function changed(dice: Dice, figure: number | string): number | string {
  const sign = dice.pick([1, -1]);
  if (typeof figure === 'number') {
    const near = [figure + sign, figure + sign * dice.int(2, 100)];
    return dice.pick([...near, ...near, figure * 2, Math.trunc(figure / 2), figure + sign * 5_000_000]) + 0;
  }
  if (TIME.test(figure)) {
    return new Date(
      Date.parse(figure) + sign * dice.pick([1, 1000, 3_600_000, 86_400_000, 40 * 86_400_000]),
    ).toISOString();
  }
  const [whole, places = ''] = figure.split('.');
  return dice.chance(50)
    ? `${BigInt(whole!) + 1n}${places && '.'}${places}`
    : `${whole}.${places.slice(0, -1)}${dice.int(1, 9)}`;
}

/** One account's events with one figure of one of them changed, and every hash and sum mended. */
export function mutate(dice: Dice, history: any[], index: number) {
  const event = JSON.parse(JSON.stringify(history[index]));
  const path = dice.pick(figuresOf(event));
  const [holder, name] = [path.slice(0, -1).reduce((part, key) => part[key], event), path.at(-1)!];
  const before = holder[name];
  while (holder[name] === before) holder[name] = changed(dice, before);

  // A careful forger also makes the draws or the returns add up to the new delta.
  const part = (event.data.draws ?? event.data.returns)?.at(-1);
  if (name === 'delta' && part && dice.chance(50)) part.amount += Math.abs(holder.delta) - Math.abs(before);

  const figure = `${event.type} ${path.filter((key) => key !== 'data' && !/^\d+$/.test(key)).join('.')}`;
  const description = `${figure} of version ${event.version} of ${event.account_id}: ${before} to ${holder[name]}`;
  return { events: mended(history.with(index, event)), figure, description };
}
