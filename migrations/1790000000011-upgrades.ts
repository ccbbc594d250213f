import type { Migration } from './migration';

/** An index's row has room for two names of 255 four-byte characters, but not for three. */
const USAGE_NAMES = String.raw`agent_id, model, sha256(decode(replace(price, E'\\', E'\\\\'), 'escape'))`;

const month = (day: string): string => `to_char((${day})::timestamp, 'YYYY-MM')`;

const ADD_MONTHLY = `
  -- The months of two rows added together. Of two different last days, the earlier is now among them. It keeps the 120
  -- months before that of the later, so that no date in the past can make the row large.
  CREATE OR REPLACE FUNCTION add_monthly(day_a date, last_a numeric, a jsonb, day_b date, last_b numeric, b jsonb)
    RETURNS jsonb LANGUAGE plpgsql IMMUTABLE AS $$
  BEGIN
    RETURN (
      SELECT jsonb_object_agg(month, figure::text) FROM (
        SELECT month, sum(figure::numeric) AS figure FROM (
          SELECT * FROM jsonb_each_text(a) UNION ALL SELECT * FROM jsonb_each_text(b) UNION ALL
          SELECT ${month('least(day_a, day_b)')}, (CASE WHEN day_a < day_b THEN last_a ELSE last_b END)::text
          WHERE day_a <> day_b
        ) AS months (month, figure)
        WHERE month COLLATE "C" >= ${month(`greatest(greatest(day_a, day_b) - interval '120 months', date '0001-01-01')`)}
        GROUP BY month
      ) AS sums
    );
  END $$`;

const NOW = `coalesce((SELECT stopped_at FROM ledger), date_trunc('milliseconds', clock_timestamp())) AS now`;

/** Release e145acf knows ten migrations, and of no fence. So what it uses asks on its behalf. */
const AS_E145ACF = 'require_schema(10)';
const UNFENCED = `current_setting('credit_ledger.fenced', true) IS DISTINCT FROM 'true'`;

/**
 * The fence that stops an older release's servers, and the list of fills. The fence is put up open, and every blocking
 * step then replaces `require_schema`, which takes no lock. A view's lock would deadlock with that of `wallets`.
 */
export const upgrades: Migration = {
  name: 'Upgrades1790000000011',
  indexes: [
    {
      name: 'daily_usage_by_names',
      unique: true,
      on: `daily_usage (account_id, day, ${USAGE_NAMES}) NULLS NOT DISTINCT`,
    },
    {
      name: 'member_usage_by_names',
      unique: true,
      on: `member_usage (account_id, member_id, day, ${USAGE_NAMES}) NULLS NOT DISTINCT`,
    },
    {
      // What has become of a consumption or a top-up. An event that names no entry or grant is under its account.
      name: 'corrections',
      on: `events ((coalesce(details ->> 'entry_id', details ->> 'grant_id', account_id::text)), version)
           WHERE type IN ('refund', 'adjustment', 'expiry', 'period_ended', 'period_restarted')`,
    },
  ],
  preparation: [
    `-- A server answers 503 to this class of error.
     CREATE OR REPLACE FUNCTION refuse_older_server() RETURNS boolean LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
     BEGIN
       RAISE 'a newer release has upgraded the database, so this server must be replaced'
         USING ERRCODE = 'operator_intervention';
     END $$`,
    `CREATE OR REPLACE FUNCTION require_schema(known integer) RETURNS boolean LANGUAGE sql STABLE PARALLEL SAFE
       RETURN true`,
    `-- Its commands, its reads of an account and its sweeper all select from this.
     CREATE OR REPLACE VIEW clock AS SELECT ${NOW} WHERE ${AS_E145ACF}`,
    `CREATE OR REPLACE FUNCTION fence_webhooks() RETURNS trigger LANGUAGE plpgsql AS $$
     BEGIN
       PERFORM ${AS_E145ACF};
       RETURN NEW;
     END $$`,
    `-- Its feeder would pass over the events that it does not know.
     CREATE OR REPLACE TRIGGER fence BEFORE UPDATE OF position ON webhooks FOR EACH ROW
       WHEN (NEW.position > OLD.position AND ${UNFENCED}) EXECUTE FUNCTION fence_webhooks()`,
    `-- It may still record an attempt that was in flight, but neither begin one nor revive a failed delivery.
     CREATE OR REPLACE TRIGGER fence BEFORE UPDATE ON deliveries FOR EACH ROW
       WHEN ((NEW.last_attempt_at = now() OR (OLD.status, NEW.status) = ('failed', 'pending')) AND ${UNFENCED})
       EXECUTE FUNCTION fence_webhooks()`,
  ],
  blocking: [
    'DROP INDEX refunds_by_consumption',
    `CREATE VIEW ledger_time AS SELECT ${NOW}`,
    `-- Opening an account locks no wallet, so it can be under way across this step. Every append writes this column.
     ALTER TABLE unsealed ADD fenced boolean`,
    `ALTER TABLE unsealed ALTER fenced SET DEFAULT ${AS_E145ACF}`,
    `-- The fills that are not done yet. Each goes through the accounts in the order of their ids.
     CREATE TABLE fills (
       name         text PRIMARY KEY,
       last_account uuid, -- this one and all before it are filled
       events_done  bigint NOT NULL DEFAULT 0,
       events_total bigint NOT NULL
     )`,
    'ALTER TABLE daily_usage DROP CONSTRAINT daily_usage_key',
    'ALTER TABLE member_usage DROP CONSTRAINT member_usage_key',
    ADD_MONTHLY,
  ],
};
