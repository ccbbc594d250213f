export { applyStripeEvent } from './apply';
export { type Outcome, StripeEventError } from './outcome';
export type { StripeClient, StripeEvent, StripeOptions, StripePrice } from './options';
