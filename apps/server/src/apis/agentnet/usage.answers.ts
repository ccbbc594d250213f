import { ApiExtraModels, ApiProperty, getSchemaPath } from '@nestjs/swagger';
import { Property, SUM } from '../../plumbing/openapi/property';

const [nullable, optional] = [true, true];

const ABOUT_MODELS = 'Consumptions with none count under `unknown`, and all but the 1,000 largest under `other`.';

export class AgentnetUsageRecord {
  @Property('uuid', "The consumption's id.") id!: string;
  @Property('text', 'The member who spent: its `external_id`, else its UUID.', { nullable }) user_id!: string | null;
  @Property('text', 'As given.', { nullable }) agent_id!: string | null;
  @Property('text', 'As given.', { nullable }) conversation_id!: string | null;
  @Property('integer', 'Before any refund.') credits_consumed!: number;
  @Property('text', 'As given.', { nullable }) model!: string | null;
  @Property('text', "The consumption's `description`.", { nullable }) query_summary!: string | null;
  @Property('time', "The consumption's `occurred_at`.") timestamp!: string;
}

export class AgentnetUsageGroup {
  @Property('date', "By time: the day, the week's Monday or the month's first day.", { optional }) date?: string;
  @Property('text', 'By user: the member, or null for none.', { optional, nullable }) user_id?: string | null;
  @Property('text', 'By agent: the agent, or null for none.', { optional, nullable }) agent_id?: string | null;
  @Property('sum', 'Credits consumed, before refunds.') total_credits!: bigint;
  @Property('integer', 'How many consumptions.') query_count!: number;
  @Property('integer', 'How many different members spent.') unique_users!: number;

  @ApiProperty({
    type: Object,
    additionalProperties: SUM,
    description: `Credits by model. ${ABOUT_MODELS}`,
  })
  breakdown_by_model!: Record<string, bigint>;
}

export class AgentnetDateRange {
  @Property('date', 'The day asked for, else that of the first match.', { nullable }) from!: string | null;
  @Property('date', 'The day asked for, else that of the last match.', { nullable }) to!: string | null;
}

export class AgentnetUsageMeta {
  @Property('sum', 'Of all pages.') total_credits!: bigint;
  @Property('integer', 'Of all pages.') total_queries!: number;
  @Property(AgentnetDateRange, 'The days that the report covers.') date_range!: AgentnetDateRange;
  @Property('text', 'The `cursor` of the next page, or null on the last.', { nullable }) next_cursor!: string | null;
}

@ApiExtraModels(AgentnetUsageRecord, AgentnetUsageGroup)
export class AgentnetUsage {
  @ApiProperty({
    type: 'array',
    items: { oneOf: [{ $ref: getSchemaPath(AgentnetUsageRecord) }, { $ref: getSchemaPath(AgentnetUsageGroup) }] },
    description: 'Consumptions, newest first. With `group_by`: dates oldest first, or users or agents largest first.',
  })
  data!: AgentnetUsageRecord[] | AgentnetUsageGroup[];

  @Property(AgentnetUsageMeta, 'About the whole filter.') meta!: AgentnetUsageMeta;
}

export class AgentnetBillingPeriod {
  @Property('time', "The period's start.") start!: string;
  @Property('time', 'Its last second.') end!: string;
}

export class AgentnetAgent {
  @Property('text', 'The agent.') agent_id!: string;
  @Property('text', 'Its latest `agent_name`, else its id.') name!: string;
  @Property('sum', 'Credits consumed, before refunds.') credits_used!: bigint;
  @Property('integer', 'How many consumptions.') query_count!: number;
}

export class AgentnetModelShare {
  @Property('sum', 'Credits consumed, before refunds.') credits!: bigint;
  @Property('integer', 'How many consumptions.') queries!: number;
}

@ApiExtraModels(AgentnetModelShare)
export class AgentnetPeriodUsage {
  @Property(AgentnetBillingPeriod, "The account's current period.") billing_period!: AgentnetBillingPeriod;
  @Property('sum', 'The consumptions that occurred in it, before refunds.') total_credits_used!: bigint;
  @Property('integer', 'How many they are.') total_queries!: number;
  @Property('integer', 'How many different members spent.') active_users!: number;
  @Property([AgentnetAgent], 'The ten largest by credits.') most_used_agents!: AgentnetAgent[];

  @ApiProperty({
    type: Object,
    additionalProperties: { $ref: getSchemaPath(AgentnetModelShare) },
    description: `By model. ${ABOUT_MODELS}`,
  })
  model_distribution!: Record<string, AgentnetModelShare>;
}

export class AgentnetSummary {
  @Property(AgentnetPeriodUsage, 'The summary.') data!: AgentnetPeriodUsage;
}
