import { Property } from '../openapi/property';
import { ApiError, ERRORS, type ErrorCode } from './api-error';
import type { Dialect } from './dialect';

export class InvalidField {
  @Property('text', 'The field, parameter or header at fault. Nested names are joined with dots.') field!: string;
  @Property('text', 'What is wrong with it.') message!: string;
}

export class Lapse {
  @Property('uuid', 'The entry that charged its `so_far`.') entry_id!: string;
  @Property('text', 'What that cost, as a decimal.') cost!: string;
}

/** An error as RFC 9457 has it. */
export class Problem {
  @Property('text', 'A URI for the kind of problem.') type!: string;
  @Property('text', 'The kind of problem in words.') title!: string;
  @Property('integer', 'The HTTP status.') status!: number;
  @Property('text', 'What went wrong with this request.') detail!: string;
  @Property({ enum: Object.keys(ERRORS), enumName: 'ErrorCode' }, 'The name to branch on.') code!: ErrorCode;
  @Property([InvalidField], 'With `validation_failed`.', { optional: true }) errors?: InvalidField[];
  @Property('integer', 'With a 402: what could be spent.', { optional: true }) available?: number;
  @Property('integer', 'With a 402: what was needed.', { optional: true }) required?: number;
  @Property('time', 'With `daily_limit_reached`: when the next day starts.', { optional: true }) resets_at?: string;

  @Property({ enum: ['captured', 'released', 'expired'] }, 'With `hold_closed`: how it ended.', { optional: true })
  hold_status?: string;

  @Property(Lapse, 'With `hold_closed`: if the ledger captured the hold itself.', { optional: true }) lapsed?: Lapse;
}

export function toProblem({ code, status, detail, extensions }: ApiError): Problem {
  const errors = code === 'validation_failed' ? [{ field: 'request', message: detail }] : undefined;
  const type = `urn:credit-ledger:problem:${code}`;
  return { type, title: ERRORS[code].title, status, detail, code, errors, ...extensions };
}

export const problemDialect: Dialect = {
  prefix: '/',
  contentType: 'application/problem+json',
  schema: Problem,
  render: (error) => ({ status: error.status, body: toProblem(error) }),
};

export function dialectOf(path: string, dialects: readonly Dialect[]): Dialect {
  return dialects.find(({ prefix }) => path.startsWith(prefix)) ?? problemDialect;
}
