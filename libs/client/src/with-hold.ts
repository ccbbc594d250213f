import { bill, type Billed, type Charge, release } from './bill';
import { carrying } from './errors';
import { newIdempotencyKey } from './retry';
import type { Answer, Body, CallOptions } from './routes';
import type { Send } from './transport';
import { COUNTS, detailsOf, PRICING, type Usage } from './usage';

const HOLDS = '/v1/accounts/{account}/holds';

type Hold = Answer<'POST', typeof HOLDS>;
export type HoldTerms = Body<'POST', typeof HOLDS>;

/**
 * What a job hands back to `withHold`: its result, and the capture's body. That has an `amount`, a `cost` or a `price`,
 * or else the counts for the hold's price.
 */
export type JobOutcome<Result> = Usage & { result: Result };

export type Job<Result> = (hold: Hold, signal?: AbortSignal) => JobOutcome<Result> | Promise<JobOutcome<Result>>;

export interface WithHoldOptions extends Pick<CallOptions, 'headers'> {
  /** Names the job, in up to 240 characters. However often it is run under one key, it is billed once. */
  idempotencyKey?: string;
  /** Calls the job off, and is handed to it. A job that returns all the same is billed. */
  signal?: AbortSignal;
}

interface Reservation {
  hold: Hold;
  /** What is known of earlier runs under the same key. */
  billed: Billed;
}

export async function withHold<Result>(
  send: Send,
  account: string,
  terms: HoldTerms,
  job: Job<Result>,
  { idempotencyKey = newIdempotencyKey(), signal, headers }: WithHoldOptions = {},
): Promise<{ result: Result; entry: Awaited<ReturnType<typeof bill>> }> {
  // Checked here, or the ledger would take the hold and refuse the key only when the job is done.
  if (!/^.{1,240}$/u.test(idempotencyKey.trim())) throw new TypeError('idempotencyKey must be 1 to 240 characters');
  signal?.throwIfAborted();
  const free = ({ hold }: Reservation): Promise<unknown> => release(send, account, hold.id, headers);

  // The request outlives an abort, because only its answer names the hold that must then be released.
  const reserving = reserve(send, account, terms, { idempotencyKey, headers });
  const reservation = await unlessAborted(reserving, signal).catch((error: unknown) => {
    reserving.then(free, () => undefined);
    throw error;
  });

  const { hold, billed } = reservation;
  let result: Result;
  let usage: Usage;
  try {
    signal?.throwIfAborted();
    ({ result, usage } = readOutcome(await job(hold, signal), terms));
  } catch (error) {
    await free(reservation);
    throw error;
  }

  const inherited = detailsOf(terms, 'member', 'expires_at', 'so_far');
  const charge: Charge = { account, holdId: hold.id, member: hold.member_id, usage, inherited, idempotencyKey };
  return { result, entry: await bill(send, charge, { result, billed, headers }) };
}

/** Takes up the hold of an earlier run under this key. If that one ended with no charge, it places the next. */
async function reserve(
  send: Send,
  account: string,
  body: HoldTerms,
  { idempotencyKey, headers }: CallOptions,
): Promise<Reservation> {
  for (let run = 1; ; run++) {
    let answered: Headers | undefined;
    const hold = (await send('POST', HOLDS, {
      path: { account },
      body,
      headers,
      idempotencyKey: `hold:${run}:${idempotencyKey}`,
      onAnswer: (given) => (answered = given),
    }).catch((error: unknown) => {
      throw carrying(error, { idempotencyKey });
    })) as Hold;

    const status = answered?.get('hold-status');
    // A lapse bills only an estimate, and the rest may or may not have followed.
    if (status === 'captured') return { hold, billed: answered?.has('hold-lapsed') ? 'unknown' : 'yes' };
    // A job that outlasted an earlier hold may have been billed without it.
    if (!status || status === 'open') return { hold, billed: run === 1 ? 'no' : 'unknown' };
  }
}

/** A job that says nothing of its cost is a mistake. The ledger would charge the whole hold, or a price with no counts. */
function readOutcome<Result>(outcome: JobOutcome<Result>, terms: HoldTerms): { result: Result; usage: Usage } {
  const { result, ...usage } = { ...outcome };
  const has = (body: Usage, fields: readonly (keyof Usage)[]): boolean => fields.some((field) => body[field] != null);
  if (has(usage, PRICING)) return { result, usage };

  const { price } = terms;
  if (price == null) throw new TypeError('The job must return { result, amount }, or a cost or a price for the amount');
  if (has(terms, COUNTS) && !has(usage, COUNTS)) {
    throw new TypeError('The job must return its counts, such as { result, input_tokens, output_tokens }');
  }
  return { result, usage: { ...usage, price } };
}

function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason as Error);
    signal?.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}
