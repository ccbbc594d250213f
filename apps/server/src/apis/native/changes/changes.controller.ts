import { ReadChanges } from '@app/ledger';
import { Controller, Get } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { ValidQuery } from '../../../plumbing/input/parameters';
import { Endpoint } from '../../../plumbing/openapi/endpoint';
import { ChangePage, ChangesQuery } from './changes.schemas';

@ApiTags('Journal')
@Controller('v1/changes')
export class ChangesController {
  constructor(private readonly queries: QueryBus) {}

  @Get()
  @Endpoint({
    id: 'readChanges',
    summary: 'Read the change log',
    description: 'Who changed a plan, a price, a key or a webhook, and when. It is never altered, and holds no secret.',
    access: 'audit',
    answer: ChangePage,
  })
  async read(@ValidQuery() { after, limit, ...filter }: ChangesQuery): Promise<ChangePage> {
    return { data: await this.queries.execute(new ReadChanges(after, limit, filter)) };
  }
}
