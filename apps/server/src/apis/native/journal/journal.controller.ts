import type { ApiKey } from '@app/keys';
import { GetCheckpoint, ReadJournal } from '@app/ledger';
import { Controller, Get } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { Caller } from '../../../plumbing/auth/caller';
import { Reach } from '../../../plumbing/auth/reach';
import { ValidQuery } from '../../../plumbing/input/parameters';
import { Endpoint } from '../../../plumbing/openapi/endpoint';
import { Checkpoint, CheckpointQuery, JournalPage, JournalQuery } from './journal.schemas';

@ApiTags('Journal')
@Controller('v1/journal')
export class JournalController {
  constructor(
    private readonly queries: QueryBus,
    private readonly reach: Reach,
  ) {}

  @Get()
  @Endpoint({
    id: 'readJournal',
    summary: 'Read the journal',
    description: 'An event gets its position within 2 seconds of its commit. A reader who follows `after` misses none.',
    access: 'audit',
    answer: JournalPage,
    refusals: ['not_found'],
  })
  async read(@Caller() caller: ApiKey, @ValidQuery() query: JournalQuery): Promise<JournalPage> {
    const { after, until, limit, account, order } = query;
    const accountId = account === undefined ? undefined : (await this.reach.account(caller, account)).id;
    return { data: await this.queries.execute(new ReadJournal(after, limit, { until, accountId, order })) };
  }

  @Get('checkpoint')
  @Endpoint({
    id: 'getCheckpoint',
    summary: 'Get the latest checkpoint',
    description: 'Whoever keeps one can later prove that nothing up to its position was changed or removed.',
    access: 'audit',
    answer: Checkpoint,
  })
  checkpoint(@ValidQuery() { wait }: CheckpointQuery): Promise<Checkpoint> {
    return this.queries.execute(new GetCheckpoint(wait));
  }
}
