import type { Body } from './routes';

/** A capture's body. */
export type Usage = Body<'POST', '/v1/accounts/{account}/holds/{id}/capture'>;

export const PRICING = ['amount', 'cost', 'price'] as const;
export const COUNTS = [
  'input_tokens',
  'cached_input_tokens',
  'cache_write_tokens',
  'cache_write_1h_tokens',
  'output_tokens',
  'tool_call_count',
  'quantities',
] as const;

/** The fields of a body that say what it was for, and not what it costs, less any others that are named. */
export function detailsOf(body: object, ...others: string[]): Usage {
  const left: readonly string[] = [...PRICING, ...COUNTS, 'price_version', ...others];
  return Object.fromEntries(Object.entries(body).filter(([field]) => !left.includes(field)));
}
