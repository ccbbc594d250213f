import type { FastifyInstance, RouteOptions } from 'fastify';
import type { Access } from '../auth/access';
import type { Gate } from '../auth/gate';
import { ApiError } from '../errors/api-error';
import { type BodyLimit, BodyReader, MIB } from './body-reader';
import { confinePage } from './confine-page';

declare module 'fastify' {
  interface FastifyContextConfig {
    access?: Access;
    memberKeys?: boolean;
    maxBodyBytes?: BodyLimit;
  }
}

export interface Route {
  method: string;
  path: string;
  /** Undefined for a route that declared none, which is closed. */
  access: Access | undefined;
}

/** Files that plugins serve, whose routes cannot declare anything. */
const STATIC_FILES = /^\/(docs|console|openapi\.json)(\/|\*|$)/;

/**
 * Puts the gate, and then the body reader, in front of every route registered from now on, so that nothing is read for
 * a caller without a key. All that can be decided about a route is decided here, once. Returns the growing route table.
 */
export function installRouteHooks(fastify: FastifyInstance, gate: Gate): Route[] {
  const routes: Route[] = [];
  const bodies = new BodyReader();
  fastify.decorateRequest('key');
  fastify.decorateRequest('account');

  fastify.addHook('onRoute', (route: RouteOptions) => {
    const methods = [route.method].flat();
    const reads = methods.every((method) => method === 'GET' || method === 'HEAD');
    const access = route.config?.access ?? (reads && STATIC_FILES.test(route.url) ? 'public' : undefined);
    routes.push(...methods.map((method) => ({ method, path: route.url, access })));
    if (reads && STATIC_FILES.test(route.url)) route.onRequest = [confinePage, ...[route.onRequest ?? []].flat()];
    if (access === 'public') return;

    route.onRequest = [gate.admit, ...(access ? [] : [turnAway]), ...[route.onRequest ?? []].flat()];
    if (reads) {
      route.onSend = [gate.noteAnswer, ...[route.onSend ?? []].flat()];
      return;
    }
    route.preValidation = [bodies.upTo(route.config?.maxBodyBytes ?? MIB), ...[route.preValidation ?? []].flat()];
  });
  return routes;
}

/** Also closes a route that was added to Fastify itself, where no guard runs. */
function turnAway(): Promise<never> {
  return Promise.reject(new ApiError('forbidden', 'This route declares no scope, so it is closed.'));
}
