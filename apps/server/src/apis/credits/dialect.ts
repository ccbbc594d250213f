import type { ApiError } from '../../plumbing/errors/api-error';
import type { Dialect } from '../../plumbing/errors/dialect';
import { Property } from '../../plumbing/openapi/property';

export class CreditsErrorDetail {
  @Property('text', 'Such as `unauthenticated`, `forbidden`, `not_found`, `invalid_request` or `validation_error`.')
  code!: string;

  @Property('text', 'What went wrong.') message!: string;
  @Property('text', 'The same as the `x-request-id` header.') request_id!: string;
}

export class CreditsError {
  @Property(CreditsErrorDetail, 'The error.') error!: CreditsErrorDetail;
}

/** Roughy and agent.net.ai share a prefix and the shape of an error, and differ only over a bad parameter. */
export const creditsDialect: Dialect = {
  prefix: '/v1/credits/',
  contentType: 'application/json',
  schema: CreditsError,
  render(error, { path, id }) {
    const { status, code } = translate(error, path);
    return { status, body: { error: { code, message: error.detail, request_id: id } } };
  },
};

function translate(error: ApiError, path: string): { status: number; code: string } {
  if (error.code === 'not_a_member') return { status: 404, code: 'not_found' };
  if (error.code !== 'validation_failed') return error;
  return path === '/v1/credits/history'
    ? { status: 422, code: 'validation_error' }
    : { status: 400, code: 'invalid_request' };
}
