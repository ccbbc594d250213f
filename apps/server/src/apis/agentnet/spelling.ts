import type { Instant } from '@app/domain';
import type { AccountIdentity, ModelUsage, UsageBreakdown } from '@app/ledger';

export function publicId({ id, external_id }: AccountIdentity): string {
  return external_id ?? id;
}

/** This API writes whole seconds with no fraction. */
export function timestamp(instant: Instant): string {
  return instant.replace('.000Z', 'Z');
}

/** An object keyed by model, with those that go unnamed added up under `other`. Any name, `__proto__` too, is an own key. */
export function byModel<T>(usage: UsageBreakdown, value: (usage: ModelUsage) => T): Record<string, T> {
  const named = usage.models.filter(({ model }) => model !== 'other');
  const other = {
    model: 'other',
    consumed: named.reduce((rest, { consumed }) => rest - consumed, usage.consumed),
    event_count: named.reduce((rest, { event_count }) => rest - event_count, usage.event_count),
  };
  const all = other.event_count > 0 ? [...named, other] : named;
  return Object.fromEntries(all.map((share) => [share.model, value(share)]));
}
