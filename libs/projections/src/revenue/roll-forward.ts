import { DAY, type Day, dayOf, plus, plusMonths, startOfMonth, type WorthMoved } from '@app/domain';
import { firstInstant } from '../usage/part-days';

/** What changes the worth of paid grants. The first adds to it, and the others take from it. */
export const FLOWS = ['paid', 'earned', 'expired', 'reversed', 'adjusted'] as const;

export type Flows = { -readonly [Name in keyof WorthMoved]: WorthMoved[Name] };
export type KeyedFlows = Flows & { readonly key: string };
export type RevenueRow = KeyedFlows & { readonly opening: bigint; readonly closing: bigint };

export type TimeStep = 'month' | 'day';

export interface Span {
  readonly step: TimeStep;
  readonly first: Day;
  readonly last: Day;
}

const NO_FLOWS = { paid: 0n, earned: 0n, expired: 0n, reversed: 0n, adjusted: 0n };

export function addFlows(into: Flows, more: Flows): void {
  for (const flow of FLOWS) into[flow] += more[flow];
}

export function keyOf(step: TimeStep, day: Day): Day {
  return step === 'day' ? day : dayOf(startOfMonth(day));
}

export function rowOf(opening: bigint, flows: KeyedFlows): RevenueRow {
  const { key, currency, paid, earned, expired, reversed, adjusted } = flows;
  const closing = opening + paid - earned - expired - reversed - adjusted;
  return { key, currency, opening, paid, earned, expired, reversed, adjusted, closing };
}

/**
 * The span's rows that have a figure other than 0, by key and then currency. Worth that only sits there has a row too.
 * `flows` lie within the span, in the order of their keys, with at most one for a key and a currency.
 */
export function* rollForward(
  { step, first, last }: Span,
  flows: readonly KeyedFlows[],
  openings: Iterable<[currency: string, worth: bigint]> = [],
): Generator<RevenueRow> {
  const worth = new Map(openings);
  let taken = 0;
  let key: Day | undefined = keyOf(step, first);

  while (key !== undefined && key <= last) {
    const moved = new Map<string, KeyedFlows>();
    for (let next = flows[taken]; next?.key === key; next = flows[++taken]) moved.set(next.currency, next);

    for (const currency of [...new Set([...worth.keys(), ...moved.keys()])].sort()) {
      const row = rowOf(worth.get(currency) ?? 0n, moved.get(currency) ?? { key, currency, ...NO_FLOWS });
      if (row.opening !== 0n || FLOWS.some((flow) => row[flow] !== 0n)) yield row;
      if (row.closing === 0n) worth.delete(currency);
      else worth.set(currency, row.closing);
    }
    key = worth.size > 0 ? following(step, key) : flows[taken]?.key;
  }
}

function following(step: TimeStep, key: Day): Day {
  const start = firstInstant(key);
  return dayOf(step === 'day' ? plus(start, DAY) : plusMonths(start, 1));
}
