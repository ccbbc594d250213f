import { FindTopups, type Page } from '@app/ledger';
import { Controller, Get } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { ValidQuery } from '../../../plumbing/input/parameters';
import { Endpoint } from '../../../plumbing/openapi/endpoint';
import { pageOf } from '../../../plumbing/openapi/property';
import { Entry } from './entries.answers';
import { TopupsQuery } from './entries.requests';

@ApiTags('Entries')
@Controller('v1/topups')
export class TopupsController {
  constructor(private readonly queries: QueryBus) {}

  @Get()
  @Endpoint({
    id: 'findTopups',
    summary: 'Find the top-ups of a payment, in any account',
    access: ['audit', 'credits:issue'],
    answer: pageOf(Entry),
  })
  find(@ValidQuery() query: TopupsQuery): Promise<Page<Entry>> {
    return this.queries.execute(new FindTopups(query.payment_id, query));
  }
}
