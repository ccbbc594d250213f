import { type AdjustmentEntry, type ConsumeEntry, creditsUsed } from '@app/domain';
import { Property } from '../../plumbing/openapi/property';
import { PERIODS } from './recoup.requests';

const nullable = true;

export const MAX_GRANTS = 500;

class RecoupPage {
  @Property({ enum: ['success'] }, 'Always `success`.') status!: 'success';
  @Property({ enum: PERIODS }, 'As asked for.') period!: string;
  @Property('integer', 'As asked for.') page!: number;
  @Property('integer', 'As asked for.') limit!: number;
  @Property('integer', 'The rows of all pages.') total_count!: number;
}

export class RecoupRollupRow {
  @Property('uuid', 'The account.') account_id!: string;
  @Property('text', 'Its display name.', { nullable }) account_name!: string | null;
  @Property('text', 'Its email address.', { nullable }) account_email!: string | null;
  @Property('sum', 'Its consumptions in the period, before refunds.') total_credits_deducted!: bigint;
  @Property('sum', 'The same, under its older name.') total_credits_deducted_cents!: bigint;
  @Property('integer', 'How many consumptions.') event_count!: number;
}

export class RecoupRollup extends RecoupPage {
  @Property([RecoupRollupRow], 'Largest first, then by `account_id`.') rows!: RecoupRollupRow[];
}

export class RecoupEvent {
  @Property('uuid', "The consumption's id.") id!: string;
  @Property('uuid', 'The account.') account_id!: string;
  @Property({ enum: ['web', 'api'] }, '`api` unless given.') source!: string;
  @Property({ enum: ['main', 'subagent'] }, '`main` unless given.') agent_type!: string;
  @Property('text', "The model's provider.", { nullable }) provider!: string | null;
  @Property('text', "The consumption's `model`.", { nullable }) model_id!: string | null;
  @Property('integer', '0 unless given.') input_tokens!: number;
  @Property('integer', '0 unless given.') cached_input_tokens!: number;
  @Property('integer', '0 unless given.') output_tokens!: number;
  @Property('integer', '0 unless given.') tool_call_count!: number;
  @Property('integer', 'The credits consumed.') credits_deducted!: number;
  @Property('integer', 'The same, under its older name.') credits_deducted_cents!: number;
  @Property('time', "The consumption's `occurred_at`.") created_at!: string;
}

export function recoupEvent(entry: ConsumeEntry): RecoupEvent {
  const credits = creditsUsed(entry);
  return {
    id: entry.id,
    account_id: entry.account_id,
    source: entry.source ?? 'api',
    agent_type: entry.agent_type ?? 'main',
    provider: entry.provider,
    model_id: entry.model,
    input_tokens: entry.input_tokens ?? 0,
    cached_input_tokens: entry.cached_input_tokens ?? 0,
    output_tokens: entry.output_tokens ?? 0,
    tool_call_count: entry.tool_call_count ?? 0,
    credits_deducted: credits,
    credits_deducted_cents: credits,
    created_at: entry.occurred_at,
  };
}

export class RecoupGrant {
  @Property('uuid', "The adjustment's id.") id!: string;
  @Property('uuid', 'The account.') account_id!: string;
  @Property('text', 'The id of the key that made it.') granted_by!: string;
  @Property('text', 'Why it was made.', { nullable }) reason!: string | null;
  @Property('integer', 'The balance before.') previous_credits!: number;
  @Property('integer', 'The balance after.') remaining_credits!: number;
  @Property('time', "The adjustment's `occurred_at`.") created_at!: string;
}

export function recoupGrant(entry: AdjustmentEntry): RecoupGrant {
  return {
    id: entry.id,
    account_id: entry.account_id,
    granted_by: entry.actor,
    reason: entry.reason,
    previous_credits: entry.balance_after - entry.delta,
    remaining_credits: entry.balance_after,
    created_at: entry.occurred_at,
  };
}

export class RecoupEvents extends RecoupPage {
  @Property('uuid', 'As asked for.') account_id!: string;
  @Property([RecoupEvent], 'Consumptions, by `created_at` then `id`, descending.') events!: RecoupEvent[];
  @Property([RecoupGrant], `The period's newest ${MAX_GRANTS} adjustments, on every page.`) grants!: RecoupGrant[];
}

export class RecoupCredits {
  @Property('uuid', 'The account.') account_id!: string;
  @Property('integer', 'What is available, at least 0.') remaining_credits!: number;
  @Property('sum', 'Remaining plus used.') total_credits!: bigint;
  @Property('sum', "The period's use, net of refunds, plus what is held.") used_credits!: bigint;
  @Property('flag', 'Whether its plan, or that of an organization it belongs to, is a pro plan.') is_pro!: boolean;

  @Property('time', 'When its latest entry was recorded. Null with none but its first plan top-up.', { nullable })
  timestamp!: string | null;
}
