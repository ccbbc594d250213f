import type { Migration } from './migration';

/** All are 0 for a consumption that has just an amount. Costs are in units of 10^-12 of a credit. */
const DETAILS = [
  'uncharged', // the exact cost, less the whole credits that were charged for it
  'input_tokens',
  'cached_input_tokens',
  'output_tokens',
  'marked_up', // how many consumptions have a base cost. The next two are sums over those
  'base_cost',
  'margin',
].map((name) => `${name} numeric NOT NULL DEFAULT 0`);

const BY_LABEL = `
  day         date NOT NULL,
  label       text COLLATE "C" NOT NULL,
  value       text COLLATE "C" NOT NULL,
  model       text COLLATE "C",
  event_count bigint NOT NULL,
  consumed    numeric NOT NULL,
  ${DETAILS.join(', ')}`;

export const labels: Migration = {
  name: 'Labels1790000000012',
  blocking: [
    ...['daily_usage', 'member_usage', 'ledger_usage'].map(
      (table) => `ALTER TABLE ${table} ${DETAILS.map((column) => `ADD ${column}`).join(', ')}`,
    ),

    `-- Consumptions by the day they occurred, once for each of their labels. No earlier release took labels.
     CREATE TABLE label_usage (
       account_id uuid NOT NULL,
       ${BY_LABEL},
       CONSTRAINT label_usage_key UNIQUE NULLS NOT DISTINCT (account_id, label, value, day, model)
     ) WITH (fillfactor = 90)`,
    'CREATE INDEX label_usage_by_day ON label_usage (account_id, label, day)',

    `-- The same over all accounts.
     CREATE TABLE ledger_labels (
       shard_key uuid NOT NULL,
       lane      integer NOT NULL,
       ${BY_LABEL},
       CONSTRAINT ledger_labels_key UNIQUE NULLS NOT DISTINCT (label, value, day, model, shard_key, lane)
     ) WITH (fillfactor = 90)`,
    'CREATE INDEX ledger_labels_by_day ON ledger_labels (label, day)',

    `-- The consumptions that have a conversation.
     CREATE TABLE conversation_entries (
       account_id      uuid NOT NULL,
       id              uuid NOT NULL,
       sequence        bigint NOT NULL,
       occurred_at     timestamptz NOT NULL,
       conversation_id text COLLATE "C" NOT NULL,
       PRIMARY KEY (account_id, conversation_id, sequence)
     )`,
    'CREATE INDEX conversation_entries_by_occurrence ON conversation_entries (conversation_id, occurred_at, id)',
  ],
  fills: ['usage'],
};
