import { DatabaseUnavailable, SUPERSEDED } from '@app/database';
import type { Refusal } from '@app/domain';
import { Refused } from '@app/ledger';
import { HttpException } from '@nestjs/common';
import { ApiError, invalid } from './api-error';

/** Names whatever was thrown in the contract's terms. What is not recognised is a 500 that reveals nothing. */
export function toApiError(thrown: unknown): ApiError {
  if (thrown instanceof ApiError) return thrown;
  if (thrown instanceof Refused) return fromRefusal(thrown.refusal);
  if (thrown instanceof DatabaseUnavailable) {
    const cause =
      thrown.message === SUPERSEDED ? 'This server is of an older release' : 'The database is not answering';
    return new ApiError('unavailable', `${cause}. Retry with the same idempotency key.`);
  }

  const status = frameworkStatus(thrown);
  if (status === 404) return new ApiError('not_found', 'There is no such route.');
  if (status >= 400 && status < 500) return invalid('request', `is malformed: ${(thrown as Error).message}`);
  return new ApiError('internal_error', 'The cause is in the log, under the id in the x-request-id header.');
}

export function fromRefusal({ code, detail, ...extensions }: Refusal): ApiError {
  return new ApiError(code, detail, extensions);
}

/** Nest wraps Fastify's errors in its own exception; the static file server sets `statusCode`. */
function frameworkStatus(thrown: unknown): number {
  if (thrown instanceof HttpException) return thrown.getStatus();
  return thrown instanceof Error && 'statusCode' in thrown ? Number(thrown.statusCode) : 500;
}
