import type { components } from './api.generated';

export type Problem = components['schemas']['Problem'];
export type ErrorCode = Problem['code'];

/** The ledger answered with an error. */
export class LedgerError extends Error {
  override readonly name: string = 'LedgerError';
  readonly status: number;
  /** Undefined when the answer was not one of the native API's problems: a proxy's page, say. */
  readonly code: ErrorCode | undefined;
  readonly problem: Problem | undefined;

  constructor(
    status: number,
    /** The answer's body, parsed if it was JSON. */
    readonly body: unknown,
    /** The key that the call was sent with. After a 5xx, send the call again with it. */
    readonly idempotencyKey?: string,
    /** How long the ledger asked to be left alone. */
    readonly retryAfterMs?: number,
  ) {
    super(messageOf(body) ?? `The server answered ${status}.`);
    this.status = status;
    this.problem = isProblem(body) ? body : undefined;
    this.code = this.problem?.code;
  }
}

/** A 402: `insufficient_credits`, or `member_limit_reached`. */
export class InsufficientCreditsError extends LedgerError {
  override readonly name = 'InsufficientCreditsError';
  /** What the account could have spent, or the member's allowance. */
  readonly available: number = this.problem?.available ?? 0;
  readonly required: number = this.problem?.required ?? 0;
}

/** No answer came, so a command may or may not have been applied. Sending it again with the same key is safe. */
export class ConnectionError extends Error {
  override readonly name = 'ConnectionError';

  constructor(
    message: string,
    cause: unknown,
    readonly idempotencyKey?: string,
  ) {
    super(message, { cause });
  }
}

/** The job of `withHold` is done, but its cost could not be captured. The hold is left as it was, and `cause` says why. */
export class CaptureError<Result = unknown> extends Error {
  override readonly name = 'CaptureError';

  constructor(
    readonly holdId: string,
    readonly result: Result,
    cause: unknown,
  ) {
    super(`The job is done, but hold ${holdId} was not captured: ${(cause as Error).message}`, { cause });
  }
}

export function isLedgerError(error: unknown, code?: ErrorCode): error is LedgerError {
  return error instanceof LedgerError && (code === undefined || error.code === code);
}

export function errorFor(status: number, body: unknown, idempotencyKey?: string, retryAfterMs?: number): LedgerError {
  const Kind = status === 402 && isProblem(body) ? InsufficientCreditsError : LedgerError;
  return new Kind(status, body, idempotencyKey, retryAfterMs);
}

function isProblem(body: unknown): body is Problem {
  return typeof body === 'object' && body !== null && 'code' in body && 'detail' in body;
}

/** The published APIs have errors of their own shapes. */
function messageOf(body: unknown): string | undefined {
  const { detail, message, error } = (body ?? {}) as {
    detail?: unknown;
    message?: unknown;
    error?: { message?: unknown };
  };
  return [detail, message, error?.message].find((text) => typeof text === 'string');
}
