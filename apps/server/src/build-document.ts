import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { OpenAPIObject } from '@nestjs/swagger';
import { DIALECTS } from './apis/dialects';
import { describeApi } from './plumbing/openapi/document';
import { ServerModule } from './server.module';

/** The document that /openapi.json serves. Nest's preview mode creates no provider, so this needs no database. */
export async function buildOpenApiDocument(): Promise<OpenAPIObject> {
  const options = { preview: true, logger: false, abortOnError: false } as const;
  return describeApi(await NestFactory.create(ServerModule.with(), new FastifyAdapter(), options), DIALECTS);
}
