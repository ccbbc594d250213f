import { carrying } from './errors';
import { backoffMs, newIdempotencyKey, pause, retryBudget, type RetryLimits } from './retry';
import type { Answer, Body, CallOptions } from './routes';
import type { Send } from './transport';

type KeyOptional<Item> = Item extends unknown ? Omit<Item, 'idempotency_key'> & { idempotency_key?: string } : never;

export type KeyedBatchItem = Body<'POST', '/v1/batch'>['items'][number];
export type BatchItem = KeyOptional<KeyedBatchItem>;
export type BatchResult = Answer<'POST', '/v1/batch'>['results'][number] & {
  /** With a 5xx, when the item may have been booked: the key to send it again with. */
  idempotency_key?: string;
};

export interface BatchOptions extends Pick<CallOptions, 'signal' | 'headers'> {
  /** Results carry `id` in place of `entry`. */
  minimal?: boolean;
}

/** What every error of `batch` carries. */
export interface UnfinishedBatch {
  /** All the items, each with its key. Sending these again books nothing twice. */
  readonly items: KeyedBatchItem[];
  /** In the same order. Undefined where no answer came. */
  readonly results: (BatchResult | undefined)[];
}

export function isUnfinishedBatch(error: unknown): error is Error & UnfinishedBatch {
  return typeof error === 'object' && error !== null && 'items' in error && 'results' in error;
}

/**
 * Posts a batch, and again the items that were answered 503. That keeps each account's items in order, because once
 * the ledger answers 503 for one of them, it does so for the rest.
 */
export async function sendBatch(
  send: Send,
  limits: RetryLimits,
  given: readonly BatchItem[],
  options: BatchOptions = {},
): Promise<BatchResult[]> {
  const { signal, minimal } = options;
  const headers = { ...options.headers, ...(minimal && { prefer: 'return=minimal' }) };
  const items = given.map((item) => ({ ...item, idempotency_key: item.idempotency_key ?? newIdempotencyKey() }));
  const results = items.map((): BatchResult | undefined => undefined);
  let waiting = items.map((item, index) => ({ item, index }));
  const hasTriesLeft = retryBudget(limits);

  try {
    for (let tries = 0; waiting.length > 0 && (tries === 0 || hasTriesLeft(tries - 1)); tries++) {
      if (tries > 0) await pause(backoffMs(tries), signal);
      const body = { items: waiting.map(({ item }) => item) };
      const answer = (await send('POST', '/v1/batch', { body, headers, signal })) as Answer<'POST', '/v1/batch'>;
      waiting.forEach(({ item: { idempotency_key }, index }, position) => {
        const result = answer.results[position] as BatchResult;
        results[index] = result.status < 500 ? result : { ...result, idempotency_key };
      });
      waiting = waiting.filter(({ index }) => results[index]?.status === 503);
    }
  } catch (error) {
    throw carrying(error, { items, results } satisfies UnfinishedBatch);
  }
  return results as BatchResult[];
}
