import { carrying, ConnectionError } from './errors';
import { newIdempotencyKey, retryBudget, type RetryLimits } from './retry';
import type { Answer, Body, CallOptions } from './routes';
import type { Send } from './transport';

type Request = Body<'POST', '/v1/keys'>;
type Created = Answer<'POST', '/v1/keys'>;
type CreatedOrReplayed = Omit<Created, 'secret'> & { secret?: string };

export interface CreateKey {
  /** If an earlier try with this `idempotencyKey` created the key, it comes back without its `secret`. */
  (body: Request, options: CallOptions & { idempotencyKey: string }): Promise<CreatedOrReplayed>;
  /** If an answer is lost, so is that key's secret. The key is then revoked, and another is created. */
  (body: Request, options?: CallOptions): Promise<Created>;
}

export async function createKey(
  send: Send,
  limits: RetryLimits,
  body: Request,
  options: CallOptions = {},
): Promise<CreatedOrReplayed> {
  const { signal, headers } = options;
  const given = options.idempotencyKey ?? new Headers(headers).get('idempotency-key');
  const hasTriesLeft = retryBudget(limits);
  for (let tries = 0; ; tries++) {
    signal?.throwIfAborted();
    const idempotencyKey = given ?? newIdempotencyKey();
    try {
      const key = (await send('POST', '/v1/keys', { ...options, idempotencyKey, body })) as CreatedOrReplayed;
      if (key.secret !== undefined || given !== null) return key;
      await send('DELETE', '/v1/keys/{id}', { signal, headers, path: { id: key.id } });
    } catch (error) {
      throw given === null ? carrying(error, { idempotencyKey }) : error;
    }
    if (!hasTriesLeft(tries))
      throw new ConnectionError('The answer was lost each time, and each key was revoked.', undefined);
  }
}
