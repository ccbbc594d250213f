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
  /** Whether the call may have been applied all the same: this attempt or an earlier one had a 5xx, or no answer. */
  readonly outcomeUnknown: boolean;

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
    this.outcomeUnknown = status >= 500;
  }
}

/** A 402: `insufficient_credits`, `member_limit_reached` or `daily_limit_reached`. */
export class InsufficientCreditsError extends LedgerError {
  override readonly name = 'InsufficientCreditsError';
  /** What the account could have spent, or what is left of the limit. */
  readonly available: number = this.problem?.available ?? 0;
  readonly required: number = this.problem?.required ?? 0;
}

/** No answer came, so a command may or may not have been applied. Sending it again with the same key is safe. */
export class ConnectionError extends Error {
  override readonly name = 'ConnectionError';
  readonly outcomeUnknown = true;

  constructor(
    message: string,
    cause: unknown,
    readonly idempotencyKey?: string,
  ) {
    super(message, { cause });
  }
}

export function isLedgerError(error: unknown, code?: ErrorCode): error is LedgerError {
  return error instanceof LedgerError && (code === undefined || error.code === code);
}

export function errorFor(status: number, body: unknown, idempotencyKey?: string, retryAfterMs?: number): LedgerError {
  const Kind = status === 402 && isProblem(body) ? InsufficientCreditsError : LedgerError;
  return new Kind(status, body, idempotencyKey, retryAfterMs);
}

/**
 * The error, with what a retry needs. A signal's reason is shared by every call that it aborts, so that one is not
 * changed: the fields go on an object that inherits from it, and so has its class, name and message.
 */
export function carrying(error: unknown, fields: object): Error {
  if (error instanceof LedgerError || error instanceof ConnectionError) return Object.assign(error, fields);
  const reason = (typeof error === 'object' && error) || new Error(String(error));
  // A DOMException gives these through getters that work only on itself.
  const { name, message, stack, code } = reason as Error & { code?: unknown };
  const own = Object.getOwnPropertyDescriptors({ name, message, stack, code, ...fields });
  return Object.create(reason, own) as Error;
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
