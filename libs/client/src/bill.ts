import { ConnectionError, isLedgerError, LedgerError, type Problem } from './errors';
import { billRest } from './lapse';
import type { Answer, CallOptions } from './routes';
import type { Send } from './transport';
import type { Usage } from './usage';

const CAPTURE = '/v1/accounts/{account}/holds/{id}/capture';

type Entry = Answer<'POST', typeof CAPTURE>;

export type Billed = 'yes' | 'no' | 'unknown';

/** All that it takes to bill a finished job. It is plain JSON, so it can be stored and billed by another process. */
export interface Charge {
  account: string;
  holdId: string;
  member: string | null;
  usage: Usage;
  /** What a capture would inherit from the hold, for a job that outlasts it. */
  inherited?: Usage;
  idempotencyKey: string;
}

const VERDICTS: Record<Billed, string> = {
  yes: 'was billed before',
  no: 'was not billed',
  unknown: 'it is unknown whether it was billed',
};

/** The job of `withHold` is done, but no entry came back for it. `cause` says why. */
export class CaptureError<Result = unknown> extends Error {
  override readonly name = 'CaptureError';
  readonly billed: Billed = 'no';
  /** For `LedgerClient.bill`, which is safe whatever `billed` says. */
  declare readonly charge: Charge;
  declare readonly idempotencyKey: string;

  constructor(
    readonly holdId: string,
    readonly result: Result,
    cause: unknown,
    known?: { billed: Billed; charge: Charge },
  ) {
    const verdict = VERDICTS[known?.billed ?? 'no'];
    super(`The job of hold ${holdId} is done, but ${verdict}: ${(cause as Error).message}`, { cause });
    Object.assign(this, known, { idempotencyKey: known?.charge.idempotencyKey });
  }
}

interface BillOptions extends Pick<CallOptions, 'headers'> {
  result?: unknown;
  /** What was known before this attempt. */
  billed: Billed;
}

/**
 * Captures the hold. If the hold has ended, it posts a consumption of what that left uncharged. Both go under the
 * charge's one key, so the ledger itself lets only one of them through.
 */
export async function bill(send: Send, charge: Charge, { result, billed, headers }: BillOptions): Promise<Entry> {
  const { account, holdId, member, usage, inherited, idempotencyKey } = charge;
  const post = (path: string, body: object, key = idempotencyKey): Promise<unknown> =>
    send('POST', path, { path: { account, id: holdId }, body, idempotencyKey: key, headers });

  async function withoutHold(error: unknown): Promise<unknown> {
    let closed = error;
    // The key may have been used by that very consumption, which then replays.
    if (isLedgerError(error, 'idempotency_key_reused')) {
      billed = 'yes';
      closed = await release(send, account, holdId, headers);
    } else if (!endedUnused(error) && !lapseIn(error)) {
      throw error;
    }
    const given = Object.entries(usage).filter(([, value]) => value != null);
    const whole = { ...inherited, ...Object.fromEntries(given), member };
    const lapse = lapseIn(closed);
    if (lapse) return billRest(post, whole, lapse, idempotencyKey);
    return post('/v1/accounts/{account}/consumptions', whole);
  }

  try {
    return (await post(CAPTURE, usage).catch(withoutHold)) as Entry;
  } catch (error) {
    if (isHopeless(error)) await release(send, account, holdId, headers);
    throw new CaptureError(holdId, result, error, { billed: verdict(error, billed), charge });
  }
}

/** Returns its error, if any, because the caller has another to report. A hold that cannot be released ends by itself. */
export function release(send: Send, account: string, id: string, headers: CallOptions['headers']): Promise<unknown> {
  return send('POST', '/v1/accounts/{account}/holds/{id}/release', { path: { account, id }, headers }).then(
    () => undefined,
    (error: unknown) => error,
  );
}

function lapseIn(error: unknown): Problem['lapsed'] {
  return isLedgerError(error, 'hold_closed') ? error.problem?.lapsed : undefined;
}

function holdStatusIn(error: unknown): string | undefined {
  return isLedgerError(error, 'hold_closed') ? error.problem?.hold_status : undefined;
}

function endedUnused(error: unknown): boolean {
  return ['expired', 'released'].includes(holdStatusIn(error) ?? '');
}

/** Whether the usage itself is at fault, so that no retry could capture it. */
function isHopeless(error: unknown): boolean {
  if (error instanceof LedgerError) return error.code !== undefined && [400, 404, 413].includes(error.status);
  return !(error instanceof ConnectionError);
}

function verdict(error: unknown, before: Billed): Billed {
  if (before === 'yes' || isLedgerError(error, 'idempotency_key_reused') || holdStatusIn(error) === 'captured') {
    return 'yes';
  }
  if (!(error instanceof LedgerError)) return error instanceof ConnectionError ? 'unknown' : before;
  // The ledger gives these only after it has looked the key up, so they also speak for every earlier attempt.
  if (error.code !== undefined && [402, 409].includes(error.status)) return 'no';
  return error.outcomeUnknown ? 'unknown' : before;
}
