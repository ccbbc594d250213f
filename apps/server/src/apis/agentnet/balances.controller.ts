import type { ApiKey } from '@app/keys';
import { AccountDirectory, GetMemberBalance, GetPoolBalance, PutMember } from '@app/ledger';
import { Controller, Get, Put } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { Caller, senderOf } from '../../plumbing/auth/caller';
import { Reach } from '../../plumbing/auth/reach';
import { ownAccount, OwnAccountQuery } from '../credits/own-account';
import { PathName, ValidBody, ValidQuery } from '../../plumbing/input/parameters';
import { Endpoint } from '../../plumbing/openapi/endpoint';
import { AgentnetAllocated, AgentnetAllocationRequest, AgentnetUserBalance, CreditsBalance } from './balances.schemas';
import { publicId, timestamp } from './spelling';

const PathUser = (): ParameterDecorator => PathName('user_id', "The member's `external_id` or UUID.");

@ApiTags('agent.net.ai')
@Controller('v1/credits')
export class BalancesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
    private readonly directory: AccountDirectory,
    private readonly reach: Reach,
  ) {}

  @Get('balance')
  @ApiTags('Roughy')
  @Endpoint({
    id: 'getCreditsBalance',
    summary: "Read the balance of the key's account",
    description: 'Serves the clients of both Roughy, which read `balance`, and agent.net.ai, which read `data`.',
    access: 'credits:read',
    answer: CreditsBalance,
    refusals: ['not_found'],
  })
  async balance(@Caller() caller: ApiKey, @ValidQuery() query: OwnAccountQuery): Promise<CreditsBalance> {
    const account = await ownAccount(this.reach, caller, query);
    const pool = await this.queries.execute(new GetPoolBalance(account.id));
    const data = {
      organization_id: publicId(account),
      balance: pool.available,
      allocated: pool.allocated,
      unallocated: pool.available - pool.allocated,
      auto_replenish: pool.auto_replenish !== null,
      replenish_threshold: pool.auto_replenish?.threshold ?? null,
      replenish_amount: pool.auto_replenish?.amount ?? null,
      updated_at: timestamp(pool.updated_at),
    };
    return { balance: pool.available, data };
  }

  @Get('users/:user_id/balance')
  @Endpoint({
    id: 'getAgentnetUserBalance',
    summary: 'Read what a member may still spend',
    access: 'credits:read',
    memberKeys: true,
    answer: AgentnetUserBalance,
  })
  async userBalance(
    @Caller() caller: ApiKey,
    @PathUser() user: string,
    @ValidQuery() query: OwnAccountQuery,
  ): Promise<AgentnetUserBalance> {
    const account = await ownAccount(this.reach, caller, query);
    await this.reach.checkMember(caller, user);
    const member = await this.queries.execute(new GetMemberBalance(account.id, user));
    const data = {
      user_id: publicId(member.identity),
      balance: member.spendable,
      monthly_limit: member.monthly_limit,
      used_this_month: member.used,
      rollover_enabled: member.rollover_enabled,
      updated_at: timestamp(member.updated_at),
    };
    return { data };
  }

  @Put('users/:user_id/allocation')
  @Endpoint({
    id: 'putAgentnetAllocation',
    summary: "Change a member's allocation",
    description: "It takes effect now for a member with no cap, and otherwise at the next period's start.",
    access: 'credits:write',
    answer: AgentnetAllocated,
  })
  async allocate(
    @Caller() caller: ApiKey,
    @PathUser() user: string,
    @ValidQuery() query: OwnAccountQuery,
    @ValidBody() { monthly_limit, rollover_enabled }: AgentnetAllocationRequest,
  ): Promise<AgentnetAllocated> {
    const account = await ownAccount(this.reach, caller, query);
    const body = { monthly_limit, rollover_enabled, effective: 'next_period_if_capped' } as const;
    const { member, updated_at } = await this.commands.execute(
      new PutMember(senderOf(caller), { accountId: account.id, member: user, mayJoin: false, body }),
    );
    const data = {
      user_id: publicId(await this.directory.get(member.member_id)),
      monthly_limit,
      rollover_enabled,
      effective_from: timestamp(member.pending?.effective_from ?? updated_at),
      updated_at: timestamp(updated_at),
    };
    return { data };
  }
}
