import type { ApiKey } from '@app/keys';
import { GetRevenue, GetRollup, GetTrialBalance, GetUsage, ListLabels, type Page } from '@app/ledger';
import { Controller, Get } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { requireScope } from '../../../plumbing/auth/access';
import { Caller } from '../../../plumbing/auth/caller';
import { Reach } from '../../../plumbing/auth/reach';
import { ValidQuery } from '../../../plumbing/input/parameters';
import { Endpoint } from '../../../plumbing/openapi/endpoint';
import { pageOf } from '../../../plumbing/openapi/property';
import { LabelRow, RevenueRow, RollupRow, TrialBalance, UsageRow } from './reports.answers';
import { LabelsQuery, ReportQuery, RevenueQuery, splitLabel, TrialBalanceQuery, UsageQuery } from './reports.requests';

@ApiTags('Reports')
@Controller('v1/reports')
export class ReportsController {
  constructor(
    private readonly queries: QueryBus,
    private readonly reach: Reach,
  ) {}

  @Get('rollup')
  @Endpoint({
    id: 'getRollup',
    summary: 'Rank accounts by what they consumed',
    description: 'Each account with a consumption or a refund in the range: largest first, then by `account_id`.',
    access: 'audit',
    answer: pageOf(RollupRow),
  })
  rollup(@ValidQuery() query: ReportQuery): Promise<Page<RollupRow>> {
    return this.queries.execute(new GetRollup(query));
  }

  @Get('usage')
  @Endpoint({
    id: 'getUsage',
    summary: 'Add up consumptions by time, model, agent, price, member or label',
    description:
      'Days, weeks and months come oldest first, and the rest largest first. Without `account` it spans all accounts, and needs `audit`. A query names at most one label, which combines only with the account, the model and time.',
    access: 'credits:read',
    answer: pageOf(UsageRow),
    refusals: ['not_found'],
  })
  async usage(@Caller() caller: ApiKey, @ValidQuery() query: UsageQuery): Promise<Page<UsageRow>> {
    const { account, label, group_by: by, order, limit, cursor, ...rest } = query;
    const accountId = await this.accountOrAll(caller, account);
    const filter = { ...rest, accountId, label: label === undefined ? undefined : splitLabel(label) };
    return this.queries.execute(new GetUsage(filter, { by, order, limit, cursor }, caller.account_id === null));
  }

  @Get('labels')
  @Endpoint({
    id: 'listLabels',
    summary: 'List the keys of the labels that consumptions have had',
    description: 'In order of key. Without `account` it spans all accounts, and needs `audit`.',
    access: 'credits:read',
    answer: pageOf(LabelRow),
    refusals: ['not_found'],
  })
  async labels(@Caller() caller: ApiKey, @ValidQuery() query: LabelsQuery): Promise<Page<LabelRow>> {
    return this.queries.execute(new ListLabels(await this.accountOrAll(caller, query.account), query));
  }

  @Get('revenue')
  @Endpoint({
    id: 'getRevenue',
    summary: 'Roll forward what the paid credits are worth',
    description:
      'By key and then currency, with a row wherever a figure is not 0. It first writes all that is due, so a month that has ended does not change.',
    access: 'audit',
    answer: pageOf(RevenueRow),
  })
  revenue(@ValidQuery() { group_by, ...request }: RevenueQuery): Promise<Page<RevenueRow>> {
    return this.queries.execute(new GetRevenue(group_by, request));
  }

  @Get('trial-balance')
  @Endpoint({
    id: 'getTrialBalance',
    summary: 'Add up the debits and credits of each ledger account',
    access: 'audit',
    answer: TrialBalance,
  })
  trialBalance(@ValidQuery() { as_of }: TrialBalanceQuery): Promise<TrialBalance> {
    return this.queries.execute(new GetTrialBalance(as_of));
  }

  private async accountOrAll(caller: ApiKey, account: string | undefined): Promise<string | undefined> {
    if (account === undefined) requireScope(caller, 'audit');
    return account && (await this.reach.account(caller, account)).id;
  }
}
