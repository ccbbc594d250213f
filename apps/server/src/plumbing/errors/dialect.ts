import type { Type } from '@nestjs/common';
import type { ApiError } from './api-error';

/** How one API spells its errors. It covers every error under its prefix, unknown routes and bad keys included. */
export interface Dialect {
  prefix: string;
  contentType: string;
  /** Sent with every error, as CORS needs. */
  headers?: Record<string, string>;
  /** Describes the body in the OpenAPI document. */
  schema: Type;
  render(error: ApiError, request: { path: string; id: string }): { status: number; body: object };
}
