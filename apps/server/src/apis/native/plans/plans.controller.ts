import type { ApiKey } from '@app/keys';
import { ListPlans, type Page, PutPlan } from '@app/ledger';
import { Controller, Get, Put } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { Caller } from '../../../plumbing/auth/caller';
import { PageQuery } from '../../../plumbing/input/page-query';
import { PathName, ValidBody, ValidQuery } from '../../../plumbing/input/parameters';
import { Endpoint } from '../../../plumbing/openapi/endpoint';
import { pageOf } from '../../../plumbing/openapi/property';
import { IfMatch } from '../if-match';
import { Plan, PlanRequest } from './plans.schemas';

@ApiTags('Plans')
@Controller('v1/plans')
export class PlansController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Put(':code')
  @Endpoint({
    id: 'putPlan',
    summary: 'Create or replace a plan',
    description: 'A change applies to the refills that fall due after it.',
    access: 'admin',
    answer: Plan,
    refusals: ['version_conflict'],
  })
  put(
    @Caller() caller: ApiKey,
    @PathName('code', "The plan's code.") code: string,
    @ValidBody() body: PlanRequest,
    @IfMatch() version?: number,
  ): Promise<Plan> {
    return this.commands.execute(new PutPlan(code, body, caller.id, version));
  }

  @Get()
  @Endpoint({ id: 'listPlans', summary: 'List plans', access: 'audit', answer: pageOf(Plan) })
  list(@ValidQuery() page: PageQuery): Promise<Page<Plan>> {
    return this.queries.execute(new ListPlans(page));
  }
}
