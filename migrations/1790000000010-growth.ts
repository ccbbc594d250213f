import type { MigrationInterface, QueryRunner } from 'typeorm';

const ONLY_SHARD = `'00000000-0000-0000-0000-000000000000'`;

/** A row that belongs to no one account gets a key that puts it in the shard of those who write it. */
const SHARDS = `
  ALTER TABLE ledger_usage
    ADD shard_key uuid NOT NULL DEFAULT ${ONLY_SHARD},
    DROP CONSTRAINT ledger_usage_key,
    ADD CONSTRAINT ledger_usage_key UNIQUE NULLS NOT DISTINCT (dimension, day, key, shard_key, lane);
  ALTER TABLE ledger_postings
    ADD shard_key uuid NOT NULL DEFAULT ${ONLY_SHARD},
    DROP CONSTRAINT ledger_postings_pkey,
    ADD PRIMARY KEY (day, debit, credit, shard_key, lane);

  -- A sequence would not move with its shard. So left_at gives the order: a writer, with its accounts locked, makes it
  -- later than that of every row in the shard.
  ALTER TABLE unsealed ADD shard_key uuid NOT NULL DEFAULT ${ONLY_SHARD};
  UPDATE unsealed SET left_at = ordered.left_at
  FROM (
    SELECT id, max(left_at) OVER (ORDER BY id) + row_number() OVER (ORDER BY id) * interval '1 microsecond' AS left_at
    FROM unsealed
  ) AS ordered WHERE ordered.id = unsealed.id;
  ALTER TABLE unsealed DROP id;
  ALTER TABLE unsealed ADD id uuid NOT NULL DEFAULT gen_random_uuid(), ADD PRIMARY KEY (shard_key, left_at, id);
  ALTER TABLE unsealed ALTER shard_key DROP DEFAULT, ALTER left_at DROP DEFAULT, ALTER id DROP DEFAULT;

  -- Citus will not copy a table with such an identity to every node. Plans change one at a time, so need none.
  ALTER TABLE plan_versions ALTER id DROP IDENTITY;`;

/** With members in its key, a large pool had nearly a row an event. Now only what asks about members reads theirs. */
const POOLS = `
  CREATE TABLE member_usage (
    account_id  uuid NOT NULL,
    member_id   uuid NOT NULL,
    event_count bigint NOT NULL,
    day         date NOT NULL,
    agent_id    text COLLATE "C",
    model       text COLLATE "C",
    price       text COLLATE "C",
    consumed    numeric NOT NULL
  ) WITH (fillfactor = 90);
  WITH moved AS (DELETE FROM daily_usage WHERE member_id IS NOT NULL RETURNING *)
  INSERT INTO member_usage SELECT account_id, member_id, event_count, day, agent_id, model, NULL, consumed FROM moved;
  ALTER TABLE member_usage
    ADD CONSTRAINT member_usage_key UNIQUE NULLS NOT DISTINCT (account_id, member_id, day, agent_id, model, price);
  CREATE INDEX member_usage_by_day ON member_usage (account_id, day);

  ALTER TABLE daily_usage
    DROP member_id,
    ADD price text COLLATE "C",
    ADD CONSTRAINT daily_usage_key UNIQUE NULLS NOT DISTINCT (account_id, day, agent_id, model, price);
  INSERT INTO daily_usage AS old (account_id, day, agent_id, model, consumed, event_count)
  SELECT account_id, day, agent_id, model, sum(consumed), sum(event_count) FROM member_usage GROUP BY 1, 2, 3, 4
  ON CONFLICT ON CONSTRAINT daily_usage_key
    DO UPDATE SET consumed = old.consumed + excluded.consumed, event_count = old.event_count + excluded.event_count;

  -- Who spent on a day, so that a writer can tell whether to count a member.
  CREATE TABLE member_days (
    account_id uuid NOT NULL,
    member_id  uuid NOT NULL,
    day        date NOT NULL,
    PRIMARY KEY (account_id, day, member_id)
  );
  INSERT INTO member_days SELECT DISTINCT account_id, member_id, day FROM member_usage;

  -- Returns those that are new. As a clause of a WITH, Citus would send them to every node, and commit in two phases.
  CREATE FUNCTION add_member_days(account_ids uuid[], days date[], member_ids uuid[])
    RETURNS TABLE (new_account_id uuid, new_day date) LANGUAGE plpgsql AS $$
  BEGIN
    RETURN QUERY INSERT INTO member_days (account_id, day, member_id)
    SELECT unnest(account_ids), unnest(days), unnest(member_ids) ON CONFLICT DO NOTHING RETURNING account_id, day;
  END $$;

  CREATE TABLE daily_members (
    account_id   uuid NOT NULL,
    day          date NOT NULL,
    member_count integer NOT NULL,
    PRIMARY KEY (account_id, day)
  ) WITH (fillfactor = 70);
  INSERT INTO daily_members SELECT account_id, day, count(*) FROM member_days GROUP BY 1, 2;

  CREATE INDEX consumptions_by_member ON events (account_id, (details ->> 'member_id'), occurred_at, id)
    WHERE type = 'consume' AND details ->> 'member_id' IS NOT NULL;

  ALTER TABLE members ADD last_used_at timestamptz; -- the latest occurred_at of its consumptions
  UPDATE members SET last_used_at = (
    SELECT occurred_at FROM events
    WHERE account_id = members.account_id AND type = 'consume' AND details ->> 'member_id' = members.member_id::text
    ORDER BY occurred_at DESC LIMIT 1
  );`;

const month = (day: string): string => `to_char(${day}::timestamp, 'YYYY-MM')`;

/** Each month's sum of the days before last_day, as {"2026-01": "250"}. Like the arrays, it changes once a day. */
const MONTHS = `
  ALTER TABLE rollups ADD monthly_consumed jsonb, ADD monthly_count jsonb;
  UPDATE rollups SET (monthly_consumed, monthly_count) = (
    SELECT jsonb_object_agg(month, consumed::text), jsonb_object_agg(month, event_count::text) FROM (
      SELECT ${month('day')} AS month, sum(consumed) AS consumed, sum(event_count) AS event_count
      FROM daily_usage WHERE account_id = rollups.account_id AND day < last_day GROUP BY 1
    ) AS months
  );

  -- The months of two rows added together. Of two different last days, the earlier is now among them.
  CREATE FUNCTION add_monthly(day_a date, last_a numeric, a jsonb, day_b date, last_b numeric, b jsonb)
    RETURNS jsonb LANGUAGE plpgsql IMMUTABLE AS $$
  DECLARE
    month text := ${month('least(day_a, day_b)')};
    figure numeric := CASE WHEN day_a < day_b THEN last_a ELSE last_b END;
  BEGIN
    IF day_a <> day_b THEN
      a := coalesce(a, '{}') || jsonb_build_object(month, (coalesce((a ->> month)::numeric, 0) + figure)::text);
    END IF;
    IF b IS NOT NULL THEN
      FOR month, figure IN SELECT key, value::numeric FROM jsonb_each_text(b) LOOP
        a := coalesce(a, '{}') || jsonb_build_object(month, (coalesce((a ->> month)::numeric, 0) + figure)::text);
      END LOOP;
    END IF;
    RETURN a;
  END $$;`;

/**
 * No window of an account's last 31 days comes to more than at_most, so a ranking need read only the highest. It leaves
 * room for the last day to grow, because an index that changed with every consumption would make each much dearer.
 */
const RANKS = `
  ALTER TABLE rollups ADD at_most float8 GENERATED ALWAYS AS (
    1.000001 * (coalesce(earlier_consumed[1], 0)::float8 + greatest( -- the first factor outweighs any rounding
      coalesce(earlier_consumed[1], 0)::float8 / 16,
      2 ^ ceil(ln(last_day_consumed::float8 + 0.5) / ln(2::float8))
    ))
  ) STORED;
  CREATE INDEX rollups_by_size ON rollups (at_most, last_day);

  -- The dimension "latest" counts the accounts by their last day, so that nothing has to count their rows.
  ALTER TABLE wallets ADD last_used_on date;
  UPDATE wallets SET last_used_on = last_day FROM rollups WHERE rollups.account_id = wallets.account_id;
  INSERT INTO ledger_usage (dimension, day, lane, consumed, event_count)
  SELECT 'latest', day, 0, 0, sum(accounts) FROM (
    SELECT last_day AS day, 1 AS accounts FROM rollups UNION ALL SELECT DISTINCT day, 0 FROM ledger_usage
  ) AS days GROUP BY day;`;

const SEARCHES = `
  -- Equal keys are stored once, so this takes some 8 bytes an event.
  CREATE INDEX positions_by_account ON positions (account_id);

  -- Where pg_trgm is missing or not allowed, a search gives the same answers by reading every account.
  DO $$
  DECLARE
    trigrams text;
  BEGIN
    IF NOT EXISTS (SELECT FROM pg_extension WHERE extname = 'pg_trgm') THEN
      CREATE SCHEMA IF NOT EXISTS extensions; -- so that no function of it lands in a schema that a host publishes
      CREATE EXTENSION pg_trgm SCHEMA extensions;
    END IF;
    SELECT extnamespace::regnamespace || '.gin_trgm_ops' INTO trigrams FROM pg_extension WHERE extname = 'pg_trgm';
    EXECUTE format(
      'CREATE INDEX accounts_by_text ON accounts
         USING gin (name %1$s, email %1$s, external_id COLLATE "default" %1$s, (id::text) %1$s)
         WITH (gin_pending_list_limit = 256)', trigrams);
  EXCEPTION WHEN insufficient_privilege OR feature_not_supported OR undefined_file THEN
    NULL;
  END $$;`;

/** Keeps reads quick as accounts and members grow, and lets the tables be spread over machines. */
export class Growth1790000000010 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const statements of [SHARDS, POOLS, MONTHS, RANKS, SEARCHES]) await runner.query(statements);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('The read models cannot be put back. Restore a backup instead.'));
  }
}
