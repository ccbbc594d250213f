import { effectiveAt, type EventOf } from './events';
import type { Period } from './period';
import { dayOf } from './time';

/** What a consumption adds to the use of the current period and of today, or a refund takes off. */
export interface Use {
  readonly period: bigint;
  readonly today: bigint;
}

export function useBy(event: EventOf<'consume' | 'refund'>, period: Period): Use {
  const spent = BigInt(-event.data.delta);
  if (event.type === 'consume') {
    const { settled_amount, occurred_at } = event.data;
    // A hold that lapsed on an earlier day counts on that one.
    const isToday = dayOf(effectiveAt(event)) === dayOf(event.recorded_at);
    if (settled_amount === undefined) return { period: spent, today: isToday ? spent : 0n };
    const inPeriod = occurred_at >= period.start && occurred_at < period.end;
    return { period: inPeriod ? BigInt(settled_amount) : 0n, today: 0n };
  }

  const { consumed_at = '', consumed_version = period.since } = event.data;
  return {
    period: consumed_at >= period.start && consumed_version >= period.since ? spent : 0n,
    today: dayOf(consumed_at) === dayOf(event.recorded_at) ? spent : 0n,
  };
}
