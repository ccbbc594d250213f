import { type ConsumeEntry, creditsUsed, dayOf, plus } from '@app/domain';
import type { ApiKey } from '@app/keys';
import {
  AccountDirectory,
  type DetailedGroup,
  FindConsumptions,
  type Found,
  GetPeriodSummary,
  GroupConsumptions,
} from '@app/ledger';
import { Controller, Get } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { Caller } from '../../plumbing/auth/caller';
import { Reach } from '../../plumbing/auth/reach';
import { ownAccount, OwnAccountQuery } from '../credits/own-account';
import { ValidQuery } from '../../plumbing/input/parameters';
import { Endpoint } from '../../plumbing/openapi/endpoint';
import { byModel, publicId, timestamp } from './spelling';
import {
  AgentnetSummary,
  AgentnetUsage,
  type AgentnetUsageGroup,
  type AgentnetUsageMeta,
  type AgentnetUsageRecord,
} from './usage.answers';
import { AgentnetUsageQuery, type GroupBy } from './usage.requests';

const SECOND = 1000;

@ApiTags('agent.net.ai')
@Controller('v1/credits')
export class UsageController {
  constructor(
    private readonly queries: QueryBus,
    private readonly directory: AccountDirectory,
    private readonly reach: Reach,
  ) {}

  @Get('usage')
  @Endpoint({
    id: 'getAgentnetUsage',
    summary: "List or add up the consumptions of the key's account",
    description: "A member's key gets only that member's.",
    access: 'credits:read',
    memberKeys: true,
    answer: AgentnetUsage,
    refusals: ['not_found'],
  })
  async usage(@Caller() caller: ApiKey, @ValidQuery() query: AgentnetUsageQuery): Promise<AgentnetUsage> {
    const { id } = await ownAccount(this.reach, caller, query);
    const { group_by, limit, cursor, user_id } = query;
    if (user_id !== undefined) await this.reach.checkMember(caller, user_id);
    const member = caller.member_id ?? user_id;
    const search = { from: query.date_from, to: query.date_to, member, agentId: query.agent_id };

    if (group_by === undefined) {
      const found = await this.queries.execute(new FindConsumptions(id, search, { limit, cursor }));
      return { data: await this.records(found.data), meta: metaOf(found, query) };
    }
    const by = group_by === 'user' ? 'member' : group_by;
    const found = await this.queries.execute(new GroupConsumptions(id, search, { by, limit, cursor }));
    return { data: await this.groups(found.data, group_by), meta: metaOf(found, query) };
  }

  @Get('summary')
  @Endpoint({
    id: 'getAgentnetSummary',
    summary: "Sum up the current period of the key's account",
    access: 'credits:read',
    answer: AgentnetSummary,
    refusals: ['not_found'],
  })
  async summary(@Caller() caller: ApiKey, @ValidQuery() query: OwnAccountQuery): Promise<AgentnetSummary> {
    const { id } = await ownAccount(this.reach, caller, query);
    const { period, agents, ...usage } = await this.queries.execute(new GetPeriodSummary(id));
    const data = {
      billing_period: { start: timestamp(period.start), end: timestamp(plus(period.end, -SECOND)) },
      total_credits_used: usage.consumed,
      total_queries: usage.event_count,
      active_users: usage.member_count,
      most_used_agents: agents.map(({ agent_id, name, consumed, event_count }) => ({
        agent_id,
        name: name ?? agent_id,
        credits_used: consumed,
        query_count: event_count,
      })),
      model_distribution: byModel(usage, ({ consumed, event_count }) => ({ credits: consumed, queries: event_count })),
    };
    return { data };
  }

  private async records(entries: ConsumeEntry[]): Promise<AgentnetUsageRecord[]> {
    const userId = await this.userIds(entries.map(({ member_id }) => member_id));
    return entries.map((entry) => ({
      id: entry.id,
      user_id: userId(entry.member_id),
      agent_id: entry.agent_id,
      conversation_id: entry.conversation_id,
      credits_consumed: creditsUsed(entry),
      model: entry.model,
      query_summary: entry.description,
      timestamp: timestamp(entry.occurred_at),
    }));
  }

  private async groups(groups: DetailedGroup[], by: GroupBy): Promise<AgentnetUsageGroup[]> {
    const userId = await this.userIds(by === 'user' ? groups.map(({ key }) => key) : []);
    const keyed = (key: string | null): object =>
      by === 'user' ? { user_id: userId(key) } : { [by === 'agent' ? 'agent_id' : 'date']: key };
    return groups.map((group) => ({
      ...keyed(group.key),
      total_credits: group.consumed,
      query_count: group.event_count,
      unique_users: group.member_count,
      breakdown_by_model: byModel(group, ({ consumed }) => consumed),
    }));
  }

  /** Looks a page's members up at once, and returns how to spell each. */
  private async userIds(memberIds: (string | null)[]): Promise<(memberId: string | null) => string | null> {
    const members = await this.directory.findAll(memberIds.filter((id) => id !== null));
    return (memberId) => {
      const member = memberId === null ? undefined : members.get(memberId);
      return member ? publicId(member) : memberId;
    };
  }
}

function metaOf(
  { totals, next_cursor }: Found<unknown>,
  { date_from, date_to }: AgentnetUsageQuery,
): AgentnetUsageMeta {
  return {
    total_credits: totals.consumed,
    total_queries: totals.event_count,
    date_range: {
      from: date_from ? dayOf(date_from) : totals.first_day,
      to: date_to ? dayOf(date_to) : totals.last_day,
    },
    next_cursor,
  };
}
