import type { Dialect } from '../../plumbing/errors/dialect';
import { Property } from '../../plumbing/openapi/property';

/** Recoup's dashboards call from the browser. Keys travel in headers, never in cookies, so any origin may ask. */
export const ANY_ORIGIN = ['access-control-allow-origin', '*'] as const;

export class RecoupError {
  @Property({ enum: ['error'] }, 'Always `error`.') status!: 'error';
  @Property('text', 'What went wrong.') message!: string;
  @Property('text', 'The same text: some clients read this field.') error!: string;
}

export const recoupDialect: Dialect = {
  prefix: '/api/',
  contentType: 'application/json',
  headers: Object.fromEntries([ANY_ORIGIN]),
  schema: RecoupError,
  render: ({ status, detail }) => ({ status, body: { status: 'error', message: detail, error: detail } }),
};
