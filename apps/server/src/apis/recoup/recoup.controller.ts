import type { ApiKey } from '@app/keys';
import { AccountDirectory, type Activity, AreLinked, GetActivity, GetStanding, GetTopSpenders } from '@app/ledger';
import { Controller, Get, Header, Options } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiExcludeEndpoint, ApiTags } from '@nestjs/swagger';
import { Caller } from '../../plumbing/auth/caller';
import { ApiError } from '../../plumbing/errors/api-error';
import { ValidQuery } from '../../plumbing/input/parameters';
import { Endpoint } from '../../plumbing/openapi/endpoint';
import { ANY_ORIGIN } from './dialect';
import { MAX_GRANTS, RecoupCredits, recoupEvent, RecoupEvents, recoupGrant, RecoupRollup } from './recoup.answers';
import { PathUuid, RecoupEventsQuery, RecoupRollupQuery, windowPage } from './recoup.requests';

const ROLLUP = 'admins/credits/rollup';
const EVENTS = 'admins/credits/events';
const CREDITS = 'accounts/:id/credits';

const NO_ACTIVITY: Activity = { total: 0, consumptions: [], adjustments: [] };

@ApiTags('Recoup')
@Controller('api')
export class RecoupController {
  constructor(
    private readonly queries: QueryBus,
    private readonly directory: AccountDirectory,
  ) {}

  @Get(ROLLUP)
  @Header(...ANY_ORIGIN)
  @Endpoint({
    id: 'getRecoupRollup',
    summary: 'Rank accounts by what they consumed in a period',
    description:
      'Totals are in credits, whatever one is worth. A page past the end has no rows, and the true `total_count`.',
    access: 'admin',
    answer: RecoupRollup,
  })
  async rollup(@ValidQuery() query: RecoupRollupQuery): Promise<RecoupRollup> {
    const { period, page, limit } = query;
    const { total, spenders } = await this.queries.execute(new GetTopSpenders(windowPage(query)));
    const rows = spenders.map(({ account_id, name, email, consumed, event_count }) => ({
      account_id,
      account_name: name,
      account_email: email,
      total_credits_deducted: consumed,
      total_credits_deducted_cents: consumed,
      event_count,
    }));
    return { status: 'success', period, page, limit, total_count: total, rows };
  }

  @Get(EVENTS)
  @Header(...ANY_ORIGIN)
  @Endpoint({
    id: 'getRecoupEvents',
    summary: "List an account's consumptions and adjustments in a period",
    description: "The events of all pages add up to the account's row in the rollup.",
    access: 'admin',
    answer: RecoupEvents,
  })
  async events(@ValidQuery() query: RecoupEventsQuery): Promise<RecoupEvents> {
    const { account_id, period, page, limit } = query;
    const { total, consumptions, adjustments } = (await this.directory.find(account_id))
      ? await this.queries.execute(new GetActivity(account_id, windowPage(query), MAX_GRANTS))
      : NO_ACTIVITY;
    const [events, grants] = [consumptions.map(recoupEvent), adjustments.map(recoupGrant)];
    return { status: 'success', account_id, period, page, limit, total_count: total, events, grants };
  }

  @Get(CREDITS)
  @Header(...ANY_ORIGIN)
  @Endpoint({
    id: 'getRecoupCredits',
    summary: "Read an account's credits for its current period",
    description: "Here a bound key also reaches its account's organizations, members and fellow members.",
    access: 'credits:read',
    answer: RecoupCredits,
  })
  async credits(@Caller() { account_id: own }: ApiKey, @PathUuid() id: string): Promise<RecoupCredits> {
    if (own !== null && own !== id && !(await this.queries.execute(new AreLinked(own, id)))) {
      throw new ApiError(
        'forbidden',
        'This key reaches only its own account and those linked to it by an organization.',
      );
    }
    const { remaining, committed, is_pro, changed_at } = await this.queries.execute(new GetStanding(id));
    return {
      account_id: id,
      remaining_credits: remaining,
      total_credits: BigInt(remaining) + committed,
      used_credits: committed,
      is_pro,
      timestamp: changed_at,
    };
  }

  @Options([ROLLUP, EVENTS, CREDITS])
  @Header(...ANY_ORIGIN)
  @Header('access-control-allow-methods', 'GET, OPTIONS')
  // The wildcard does not cover Authorization, and clients that predate it need the others by name.
  @Header('access-control-allow-headers', 'Authorization, Content-Type, x-api-key, *')
  @Header('access-control-max-age', '86400')
  @Endpoint({ id: 'recoupPreflight', summary: "Answer a browser's CORS preflight", access: 'public', status: 204 })
  @ApiExcludeEndpoint()
  preflight(): void {
    // The headers are the whole answer.
  }
}
