import type { ApiKey } from '@app/keys';
import { GetHistory } from '@app/ledger';
import { Controller, Get } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { Caller } from '../../plumbing/auth/caller';
import { Reach } from '../../plumbing/auth/reach';
import { ownAccount } from '../credits/own-account';
import { ValidQuery } from '../../plumbing/input/parameters';
import { Endpoint } from '../../plumbing/openapi/endpoint';
import { roughyEntry, RoughyHistory, RoughyHistoryQuery } from './roughy.schemas';

/** Roughy's balance has the same path as agent.net.ai's, whose controller answers for both. */
@ApiTags('Roughy')
@Controller('v1/credits')
export class RoughyController {
  constructor(
    private readonly queries: QueryBus,
    private readonly reach: Reach,
  ) {}

  @Get('history')
  @Endpoint({
    id: 'getRoughyHistory',
    summary: "List the entries of the key's account",
    access: 'credits:read',
    answer: RoughyHistory,
    refusals: ['not_found'],
  })
  async history(@Caller() caller: ApiKey, @ValidQuery() query: RoughyHistoryQuery): Promise<RoughyHistory> {
    const { limit, offset } = query;
    const account = await ownAccount(this.reach, caller, query);
    const { entries, total } = await this.queries.execute(new GetHistory(account.id, { limit, offset }));
    return { items: entries.map(roughyEntry), total, limit, offset };
  }
}
