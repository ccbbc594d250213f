import { applyDecorators, HttpCode, type Type } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import {
  ApiExtension,
  ApiExtraModels,
  refs,
  ApiOperation,
  ApiResponse,
  type ApiResponseOptions,
} from '@nestjs/swagger';
import { type Access, scopesOf } from '../auth/access';
import type { ErrorCode } from '../errors/api-error';
import type { BodyLimit } from '../http/body-reader';

export interface EndpointOptions {
  /** The operationId, which names the call in generated clients. */
  id: string;
  summary: string;
  description?: string;
  /** A route with an `:account` in its path also needs a key that reaches that account. */
  access: Access;
  /** Opens the route to keys bound to a member. Its handler must then keep such a key to what is that member's. */
  memberKeys?: boolean;
  /** 200 unless given. */
  status?: number;
  /** Several mean one of them. */
  answer?: Type | Type[];
  answerHeaders?: ApiResponseOptions['headers'];
  /** The errors of this route, beyond those that its key, path, query and body imply. */
  refusals?: ErrorCode[];
  /** 1 MiB unless given. */
  maxBodyBytes?: BodyLimit;
}

/** Carries a route's own errors to the document builder, which spells them in the route's dialect. */
export const REFUSALS = 'x-refusals';

/** Declares who may call a route and what it answers. A route without it is closed. */
export function Endpoint(options: EndpointOptions): MethodDecorator {
  const { id, summary, access, memberKeys, status = 200, answer, answerHeaders, refusals = [], maxBodyBytes } = options;
  const callers = describeAccess(access) + (memberKeys ? " Open to a member's key." : '');
  const description = [options.description, callers].filter(Boolean).join('\n\n');
  const security: Record<string, string[]>[] = access === 'public' ? [] : [{ bearer: [] }, { apiKey: [] }];

  return applyDecorators(
    RouteConfig({ access, memberKeys, maxBodyBytes }),
    HttpCode(status),
    ApiOperation({ operationId: id, summary, description, security }),
    ApiResponse({
      status,
      ...describeAnswer(answer),
      headers: answerHeaders,
      description: status === 204 ? 'Done.' : 'Success.',
    }),
    ApiExtraModels(...(Array.isArray(answer) ? answer : [])),
    ApiExtension(REFUSALS, refusals),
  );
}

function describeAnswer(answer: EndpointOptions['answer']): object {
  return Array.isArray(answer) ? { schema: { oneOf: refs(...answer) } } : { type: answer };
}

function describeAccess(access: Access): string {
  if (access === 'public') return 'Needs no key.';
  if (access === 'any-key') return 'Needs a key, of any scope.';
  return `Needs the scope \`${scopesOf(access).join('` or `')}\`.`;
}
