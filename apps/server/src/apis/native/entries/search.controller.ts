import { FindConversation, FindTopups, type Page } from '@app/ledger';
import { Controller, Get } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { ValidQuery } from '../../../plumbing/input/parameters';
import { Endpoint } from '../../../plumbing/openapi/endpoint';
import { pageOf } from '../../../plumbing/openapi/property';
import { Entry } from './entries.answers';
import { ConversationQuery, TopupsQuery } from './entries.requests';

@ApiTags('Entries')
@Controller('v1')
export class SearchController {
  constructor(private readonly queries: QueryBus) {}

  @Get('entries')
  @Endpoint({
    id: 'findEntries',
    summary: 'Find the consumptions of a conversation, in any account',
    description: 'Newest `occurred_at` first.',
    access: 'audit',
    answer: pageOf(Entry),
  })
  conversation(@ValidQuery() query: ConversationQuery): Promise<Page<Entry>> {
    return this.queries.execute(new FindConversation(query.conversation_id, query));
  }

  @Get('topups')
  @Endpoint({
    id: 'findTopups',
    summary: 'Find the top-ups of a payment, in any account',
    access: ['audit', 'credits:issue'],
    answer: pageOf(Entry),
  })
  topups(@ValidQuery() query: TopupsQuery): Promise<Page<Entry>> {
    return this.queries.execute(new FindTopups(query.payment_id, query));
  }
}
