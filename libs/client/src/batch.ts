import { backoffMs, newIdempotencyKey, pause } from './retry';
import type { Answer, Body, CallOptions } from './routes';
import type { Send } from './transport';

type KeyOptional<Item> = Item extends unknown ? Omit<Item, 'idempotency_key'> & { idempotency_key?: string } : never;

export type BatchItem = KeyOptional<Body<'POST', '/v1/batch'>['items'][number]>;
export type BatchResult = Answer<'POST', '/v1/batch'>['results'][number];

export interface BatchOptions extends Pick<CallOptions, 'signal' | 'headers'> {
  /** Results carry `id` in place of `entry`. */
  minimal?: boolean;
}

/**
 * Posts a batch, and again the items that were answered 503. That keeps each account's items in order, because the
 * ledger answers 503 for all of an account's items or for none.
 */
export async function sendBatch(
  send: Send,
  retries: number,
  items: readonly BatchItem[],
  options: BatchOptions = {},
): Promise<BatchResult[]> {
  const { signal, minimal } = options;
  const headers = { ...options.headers, ...(minimal && { prefer: 'return=minimal' }) };
  const results: BatchResult[] = [];
  let waiting = items.map((item, index) => ({
    index,
    item: { ...item, idempotency_key: item.idempotency_key ?? newIdempotencyKey() },
  }));

  for (let tries = 0; waiting.length > 0 && tries <= retries; tries++) {
    if (tries > 0) await pause(backoffMs(tries), signal);
    const body = { items: waiting.map(({ item }) => item) };
    const answer = (await send('POST', '/v1/batch', { body, headers, signal })) as Answer<'POST', '/v1/batch'>;
    waiting.forEach(({ index }, position) => (results[index] = answer.results[position] as BatchResult));
    waiting = waiting.filter(({ index }) => results[index]?.status === 503);
  }
  return results;
}
