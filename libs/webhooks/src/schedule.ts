import { type Attempt, isDelivered, isGone } from './http-poster';
import type { DeliveryStatus } from './deliveries';

/** The wait doubles from 3-6 seconds, so the last attempt comes 27 hours or more after the first. */
const MAX_ATTEMPTS = 16;
const FIRST_WAIT_SECONDS = 3;
const MAX_RETRY_AFTER_SECONDS = 3_600;

export interface Next {
  readonly status: DeliveryStatus;
  /** Until the next attempt, if there is to be one. */
  readonly waitSeconds?: number;
}

/** What becomes of a delivery whose attempt number `count` has ended. `jitter` is from 0 to 1. */
export function afterAttempt(count: number, attempt: Attempt, jitter: number): Next {
  if (isDelivered(attempt)) return { status: 'delivered' };
  // A 410 disables the webhook, and the message waits for it to be resumed.
  if (isGone(attempt)) return { status: 'pending', waitSeconds: 0 };
  if (count >= MAX_ATTEMPTS) return { status: 'failed' };

  // Retry-After only ever lengthens a wait, or a receiver could use up the day's attempts in seconds.
  const backoff = FIRST_WAIT_SECONDS * 2 ** (count - 1) * (1 + jitter);
  const asked = Math.min(attempt.retryAfterSeconds ?? 0, MAX_RETRY_AFTER_SECONDS);
  return { status: 'pending', waitSeconds: Math.max(backoff, asked) };
}
