import type { Instant } from '@app/domain';

export const MINUTE = 60_000;
export const DAY = 24 * 60 * MINUTE;

export function later(instant: Instant, milliseconds: number): Instant {
  return new Date(Date.parse(instant) + milliseconds).toISOString();
}
