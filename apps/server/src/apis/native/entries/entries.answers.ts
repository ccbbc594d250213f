import { Property } from '../../../plumbing/openapi/property';
import { ENTRY_TYPES } from './entries.requests';

/** The fields of one type of entry are absent from the others, and null where they were not given. */
const OWN = { optional: true, nullable: true };

export class Posting {
  @Property('text', 'The account in the books, such as `wallet:<id>` or `consumed`.') ledger_account!: string;
  @Property({ enum: ['debit', 'credit'] }, 'Debits equal credits in every entry.') side!: string;
  @Property('integer', 'The credits moved.') amount!: number;
}

export class Entry {
  @Property('uuid', "A UUIDv7. A top-up's is also the id of its grant.") id!: string;
  @Property('uuid', 'The account.') account_id!: string;
  @Property('integer', "Counts the account's entries from 1, with no gap.") sequence!: number;
  @Property({ enum: ENTRY_TYPES, enumName: 'EntryType' }, 'The command that made it.') type!: string;
  @Property('integer', 'The change to the balance.') delta!: number;
  @Property('integer', 'The balance after this entry.') balance_after!: number;
  @Property([Posting], 'The two sides of the entry.') postings!: readonly Posting[];
  @Property('time', 'When it happened. Reports go by this.') occurred_at!: string;
  @Property('time', 'When it was booked. Balances, limits and periods go by this.') recorded_at!: string;
  @Property('text', 'The id of the key that made it, or `system`.') actor!: string;
  @Property('text', 'The key it was sent with.', { nullable: true }) idempotency_key!: string | null;
  @Property('text', 'Why it was made.', { nullable: true }) reason!: string | null;
  @Property('metadata', 'Your own labels.') metadata!: Record<string, string>;

  @Property({ enum: ['purchased', 'promotional', 'plan', 'replenish'] }, 'Top-up: its origin.', { optional: true })
  category?: string;
  @Property('integer', 'Top-up: lower is spent first.', { optional: true }) priority?: number;
  @Property('time', 'Top-up: when its grant expires.', OWN) expires_at?: string | null;
  @Property('text', 'Top-up: the invoice paid.', OWN) stripe_invoice_id?: string | null;

  @Property('uuid', 'Consumption: the member who spent.', OWN) member_id?: string | null;
  @Property('uuid', 'Consumption: the hold that was captured.', OWN) hold_id?: string | null;
  @Property('uuid', 'Consumption: the asset made or used.', OWN) asset_id?: string | null;
  @Property('text', 'Consumption: the agent.', OWN) agent_id?: string | null;
  @Property('text', "Consumption: the agent's display name.", OWN) agent_name?: string | null;
  @Property('text', 'Consumption: `main` or `subagent`.', OWN) agent_type?: string | null;
  @Property('text', 'Consumption: `web` or `api`.', OWN) source?: string | null;
  @Property('text', "Consumption: the model's provider.", OWN) provider?: string | null;
  @Property('text', 'Consumption: the model.', OWN) model?: string | null;
  @Property('text', 'Consumption: the conversation.', OWN) conversation_id?: string | null;
  @Property('text', 'Consumption: the work, in words.', OWN) description?: string | null;
  @Property('integer', 'Consumption: tokens sent.', OWN) input_tokens?: number | null;
  @Property('integer', 'Consumption: input tokens served from a cache.', OWN) cached_input_tokens?: number | null;
  @Property('integer', 'Consumption: tokens produced.', OWN) output_tokens?: number | null;
  @Property('integer', 'Consumption: tool calls made.', OWN) tool_call_count?: number | null;

  @Property('uuid', 'Refund: the consumption refunded.', OWN) entry_id?: string | null;
  @Property('uuid', 'Expiry: the grant it was taken from.', OWN) grant_id?: string | null;
}
