import type { EntryType } from '@app/domain';
import type { Scope } from '@app/keys';
import type { FieldError } from '../../../plumbing/errors/api-error';
import {
  Amount,
  Bound,
  Delta,
  Integer,
  MAX_PROSE,
  Metadata,
  OneOf,
  Text,
  Time,
  Uuid,
} from '../../../plumbing/input/fields';
import { PageQuery } from '../../../plumbing/input/page-query';
import type { CrossChecked } from '../../../plumbing/input/read';
import { checkRange } from '../../../plumbing/input/time';

export const ENTRY_TYPES = ['topup', 'consume', 'refund', 'adjustment', 'expiry'] as const;

/** The scope that each type of entry needs, sent alone or in a batch. */
export function scopeFor(type: EntryType): Scope {
  return type === 'consume' ? 'credits:consume' : 'credits:issue';
}

class Annotated {
  @Metadata({ optional: true, description: 'Your own labels: up to 50 text values.' })
  metadata?: Record<string, string>;

  @Time({ optional: true, description: 'Places the entry in reports. By default now; at most 5 minutes ahead.' })
  occurred_at?: string;
}

class Explained extends Annotated {
  @Text({ min: 0, max: MAX_PROSE, optional: true, description: 'Why the entry was made.' })
  reason?: string;
}

export class TopupRequest extends Explained {
  @Amount({ description: 'The credits to add.', example: 5000 })
  amount!: number;

  @OneOf(['purchased', 'promotional'], { optional: true, description: 'By default `purchased`.' })
  category?: 'purchased' | 'promotional';

  @Time({ optional: true, description: 'When what is left of the grant expires. By default never.' })
  expires_at?: string;

  @Integer({ max: 100, optional: true, description: 'Grants with a lower number are spent first. By default 50.' })
  priority?: number;

  @Text({ optional: true, description: 'The invoice paid. An invoice tops an account up once in each category.' })
  stripe_invoice_id?: string;
}

/** What a consumption or a capture paid for. */
export class UsageRequest extends Explained {
  @Uuid({ optional: true, description: 'The asset that was made or used.' })
  asset_id?: string;

  @Text({ optional: true, description: 'The agent that did the work.' })
  agent_id?: string;

  @Text({ min: 0, optional: true, description: "The agent's display name." })
  agent_name?: string;

  @OneOf(['main', 'subagent'], { optional: true, description: "The agent's role." })
  agent_type?: 'main' | 'subagent';

  @OneOf(['web', 'api'], { optional: true, description: 'Where the request came from.' })
  source?: 'web' | 'api';

  @Text({ optional: true, description: "The model's provider." })
  provider?: string;

  @Text({ optional: true, description: 'The model that was called.' })
  model?: string;

  @Text({ optional: true, description: 'The conversation that the work belongs to.' })
  conversation_id?: string;

  @Text({ min: 0, max: MAX_PROSE, optional: true, description: 'The work, in words.' })
  description?: string;

  @Integer({ optional: true, description: 'Tokens sent to the model.' })
  input_tokens?: number;

  @Integer({ optional: true, description: 'Input tokens that were served from a cache.' })
  cached_input_tokens?: number;

  @Integer({ optional: true, description: 'Tokens that the model produced.' })
  output_tokens?: number;

  @Integer({ optional: true, description: 'Tool calls that the model made.' })
  tool_call_count?: number;
}

export class ConsumptionRequest extends UsageRequest {
  @Integer({ description: 'The credits to spend. 0 records a free call.', example: 1800 })
  amount!: number;

  @Text({ optional: true, description: "The member who spends from an organization's pool: a UUID or `external_id`." })
  member?: string;
}

export class RefundRequest extends Explained implements CrossChecked {
  @Uuid({ optional: true, description: 'The consumption to refund. Give this, `amount`, or both.' })
  entry_id?: string;

  @Amount({ optional: true, description: 'By default, all of the consumption that is not yet refunded.', example: 100 })
  amount?: number;

  crossCheck(): FieldError | undefined {
    return (this.entry_id ?? this.amount) ? undefined : { field: 'amount', message: 'or entry_id is required' };
  }
}

export class AdjustmentRequest extends Annotated {
  @Delta({ description: 'The credits to add, or if negative to take. Not 0.', example: -250 })
  delta!: number;

  @Text({ max: MAX_PROSE, description: 'Why the balance is corrected.', example: 'Granted twice' })
  reason!: string;
}

export class ExpiryRequest extends Explained implements CrossChecked {
  @Uuid({ optional: true, description: 'The grant to take from; else in burn order. Give this, `amount`, or both.' })
  grant_id?: string;

  @Amount({ optional: true, description: 'By default, all of the grant that is not held.', example: 100 })
  amount?: number;

  crossCheck(): FieldError | undefined {
    return (this.grant_id ?? this.amount) ? undefined : { field: 'amount', message: 'or grant_id is required' };
  }
}

export class EntriesQuery extends PageQuery implements CrossChecked {
  @OneOf(ENTRY_TYPES, { optional: true, description: 'Only entries of this type.' })
  type?: EntryType;

  @Bound('from', { optional: true, description: 'The earliest `occurred_at`: a date or a time, inclusive.' })
  from?: string;

  @Bound('to', { optional: true, description: 'The latest `occurred_at`: a date or a time, inclusive.' })
  to?: string;

  @OneOf(['desc', 'asc'], { default: 'desc', description: 'By `sequence`.' })
  order!: 'desc' | 'asc';

  crossCheck(): FieldError | undefined {
    return checkRange(this);
  }
}
