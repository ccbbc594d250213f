/** `booked`: the event is in the ledger, now or already. `ignored`: it has nothing for the ledger. */
export type Outcome = { readonly status: 'booked' } | { readonly status: 'ignored'; readonly reason: string };

export const BOOKED: Outcome = { status: 'booked' };

export function ignored(reason: string): Outcome {
  return { status: 'ignored', reason };
}

/** The event could not be booked. With `too_early` it waits for another event, and with `unbookable` for a person. */
export class StripeEventError extends Error {
  override readonly name = 'StripeEventError';

  constructor(
    readonly code: 'too_early' | 'unbookable',
    message: string,
  ) {
    super(message);
  }
}

export function tooEarly(message: string): StripeEventError {
  return new StripeEventError('too_early', message);
}

export function unbookable(message: string): StripeEventError {
  return new StripeEventError('unbookable', message);
}
