import type { Instant } from '@app/domain';
import type { AccountIdentity, ModelUsage } from '@app/ledger';

export function publicId({ id, external_id }: AccountIdentity): string {
  return external_id ?? id;
}

/** This API writes whole seconds with no fraction. */
export function timestamp(instant: Instant): string {
  return instant.replace('.000Z', 'Z');
}

/** An object keyed by model, in which no model counts as `unknown`. Any name, `__proto__` too, is an own key. */
export function byModel<T>(models: readonly ModelUsage[], value: (usage: ModelUsage) => T): Record<string, T> {
  const merged = new Map<string, ModelUsage>();
  for (const usage of models) {
    const model = usage.model ?? 'unknown';
    const { consumed = 0n, event_count = 0 } = merged.get(model) ?? {};
    merged.set(model, { model, consumed: consumed + usage.consumed, event_count: event_count + usage.event_count });
  }
  return Object.fromEntries(Array.from(merged, ([model, usage]) => [model, value(usage)]));
}
