import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { ApiError } from '../errors/api-error';
import { checkUrl, readName } from '../input/text';
import { closedToMember, requireScope, scopesOf } from './access';
import { Reach } from './reach';

/** Decides what the key that the gate let in may do: it needs the route's scope, and must reach the path's `:account`. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(private readonly reach: Reach) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<FastifyRequest>();
    const { key } = request;
    const { access, memberKeys } = request.routeOptions.config;
    if (access === 'public') return true;
    if (!key || access === undefined) throw new ApiError('forbidden', 'This route is closed.');
    if (access !== 'any-key') requireScope(key, ...scopesOf(access));
    if (key.member_id !== null && !memberKeys) throw closedToMember();

    checkUrl(request.url);
    const { account } = request.params as { account?: string };
    if (account) request.account = await this.reach.account(key, readName('account', account));
    return true;
  }
}
