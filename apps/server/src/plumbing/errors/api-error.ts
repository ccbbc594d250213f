/** Every error the service answers with: its status, and a title that never varies. */
export const ERRORS = {
  validation_failed: { status: 400, title: 'The request is not valid' },
  unauthenticated: { status: 401, title: 'A valid API key is required' },
  insufficient_credits: { status: 402, title: 'The account has too few credits' },
  member_limit_reached: { status: 402, title: "The member's allowance is too small" },
  daily_limit_reached: { status: 402, title: 'A daily limit is reached' },
  forbidden: { status: 403, title: 'The key may not do this' },
  not_found: { status: 404, title: 'Not found' },
  request_timeout: { status: 408, title: 'The request arrived too slowly' },
  account_exists: { status: 409, title: 'The account already exists' },
  balance_limit: { status: 409, title: 'The balance would pass its limit' },
  refund_exceeds_consumption: { status: 409, title: 'The refund exceeds the consumption' },
  nothing_to_expire: { status: 409, title: 'There are too few credits to expire' },
  hold_closed: { status: 409, title: 'The hold is no longer open' },
  invoice_conflict: { status: 409, title: 'The invoice was booked with another amount' },
  not_a_member: { status: 409, title: 'The spender is not a member' },
  account_frozen: { status: 409, title: 'The account is frozen' },
  account_closed: { status: 409, title: 'The account is closed' },
  reversal_exceeds_topup: { status: 409, title: 'The reversal exceeds what is left of the top-up' },
  grant_ended: { status: 409, title: 'The grant has ended' },
  unpriced: { status: 409, title: 'The price has no rate for a quantity' },
  too_many: { status: 409, title: 'The account has too many holds or grants' },
  clock_backwards: { status: 409, title: 'The clock only moves forward' },
  version_conflict: { status: 412, title: 'The version is not the latest' },
  too_large: { status: 413, title: 'The request is too large' },
  idempotency_key_reused: { status: 422, title: 'The idempotency key belongs to another command' },
  rate_limited: { status: 429, title: "The key's rate limit is reached" },
  internal_error: { status: 500, title: 'The service failed' },
  unavailable: { status: 503, title: 'The service is unavailable' },
} as const;

export type ErrorCode = keyof typeof ERRORS;

export interface FieldError {
  field: string;
  message: string;
}

/** An error meant for the caller. A dialect decides how it is spelled. */
export class ApiError extends Error {
  readonly status: number;

  /** @param extensions further members of the problem, such as `available` and `required` */
  constructor(
    readonly code: ErrorCode,
    readonly detail: string,
    readonly extensions: Readonly<Record<string, unknown>> = {},
  ) {
    super(detail);
    this.status = ERRORS[code].status;
  }
}

/** A message continues the field's name as a sentence: `amount` + `must be an integer`. */
export function invalidFields(errors: FieldError[]): ApiError {
  const sentences = errors.map(({ field, message }) => ({ field, message: `${field} ${message}` }));
  return new ApiError('validation_failed', sentences.map(({ message }) => message).join('; '), { errors: sentences });
}

export function invalid(field: string, message: string): ApiError {
  return invalidFields([{ field, message }]);
}
