import type { Database } from '@app/database';
import { httpUrl, type Settings } from '@app/settings';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyInstance } from 'fastify';
import type { AddressInfo } from 'node:net';
import { DIALECTS } from './apis/dialects';
import { Gate } from './plumbing/auth/gate';
import { serveConsole } from './operations/console/serve-console';
import { ErrorResponder } from './plumbing/errors/error-responder';
import { createAdapter } from './plumbing/http/adapter';
import { drain } from './plumbing/http/drain';
import { installRouteHooks, type Route } from './plumbing/http/route-hooks';
import { asNestLogger, createLog, type Log } from './plumbing/log';
import { Metrics } from './operations/metrics/metrics';
import { serveDocs } from './plumbing/openapi/document';
import { ServerModule } from './server.module';
import type { Waiting } from './start-waiting';

export interface ServerOptions {
  settings: Settings;
  database: Database;
  /** The secret of the configured admin key. */
  adminKey: string;
  /** By default, standard error at the settings' level. */
  log?: Log;
  /** What has the port now, and gives it up at the last moment. */
  waiting?: Waiting;
}

export interface RunningServer {
  url: string;
  routes: readonly Route[];
  /** Answers the requests already accepted, then stops the background work. The database stays open. */
  close(): Promise<void>;
}

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { settings, waiting, log = createLog(settings.logLevel) } = options;
  const errors = new ErrorResponder(log, DIALECTS);
  const adapter = createAdapter(errors, log, settings.corsOrigins);
  const fastify = adapter.getInstance<FastifyInstance>();

  const app = await NestFactory.create<NestFastifyApplication>(ServerModule.with({ ...options, log }), adapter, {
    logger: asNestLogger(log),
    bodyParser: false,
    abortOnError: false,
  });
  const routes = installRouteHooks(fastify, app.get(Gate));
  app.get(Metrics).watchRequests(fastify);
  app.useGlobalFilters(errors);
  serveDocs(app, DIALECTS);
  serveConsole(fastify);

  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= drain(fastify).then(() => app.close()));
  try {
    await app.init();
    await waiting?.close();
    // Nest's own listen would log a busy port as well as throw it.
    await fastify.listen({ port: waiting?.port ?? settings.port, host: settings.host });
  } catch (error) {
    await close();
    throw error;
  }
  return { url: httpUrl(settings.host, (fastify.server.address() as AddressInfo).port), routes, close };
}
