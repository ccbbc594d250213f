import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Everything here can be rebuilt from the journal. Tables that change on each write leave room for in-page updates. */
export class ReadModels1790000000002 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- An account's figures. Writers lock this row, and nothing else, to own the account.
      CREATE TABLE wallets (
        account_id     uuid PRIMARY KEY,
        version        bigint NOT NULL,
        recorded_at    timestamptz NOT NULL,
        sequence       bigint NOT NULL,
        balance        bigint NOT NULL,
        held           bigint NOT NULL,
        debt           bigint NOT NULL,
        period_start   timestamptz NOT NULL,
        period_end     timestamptz NOT NULL,
        plan_credits   bigint NOT NULL,
        due_at         timestamptz,
        replenishments bigint NOT NULL,
        used           numeric NOT NULL,
        hash           bytea NOT NULL
      ) WITH (fillfactor = 70);
      CREATE INDEX wallets_due ON wallets (due_at, account_id) WHERE due_at IS NOT NULL;

      CREATE TABLE terms (
        account_id            uuid PRIMARY KEY,
        kind                  text NOT NULL,
        period_anchor         timestamptz NOT NULL,
        plan                  text COLLATE "C",
        overdraft_limit       bigint NOT NULL,
        low_balance_threshold bigint,
        auto_replenish        jsonb
      );

      -- "live" is remaining > 0. Indexing it, and not the figure, lets a draw update the row in place.
      CREATE TABLE grants (
        account_id uuid NOT NULL,
        id         uuid NOT NULL,
        version    bigint NOT NULL,
        amount     bigint NOT NULL,
        remaining  bigint NOT NULL,
        held       bigint NOT NULL,
        expires_at timestamptz,
        created_at timestamptz NOT NULL,
        priority   smallint NOT NULL,
        live       boolean NOT NULL,
        category   text NOT NULL,
        PRIMARY KEY (account_id, id)
      ) WITH (fillfactor = 70);
      CREATE INDEX grants_live ON grants (account_id) WHERE live;

      CREATE TABLE holds (
        account_id uuid NOT NULL,
        id         uuid NOT NULL,
        version    bigint NOT NULL,
        amount     bigint NOT NULL,
        expires_at timestamptz NOT NULL,
        created_at timestamptz NOT NULL,
        member_id  uuid,
        status     text NOT NULL,
        placed_by  text NOT NULL,
        pins       jsonb NOT NULL,
        PRIMARY KEY (account_id, id)
      );
      CREATE INDEX holds_by_age ON holds (account_id, version);
      CREATE INDEX holds_open ON holds (account_id, member_id) WHERE status = 'open';

      -- As of period_start, which may be long past: the domain brings a member up to date when it reads one.
      CREATE TABLE members (
        account_id       uuid NOT NULL,
        member_id        uuid NOT NULL,
        period_start     timestamptz NOT NULL,
        updated_at       timestamptz NOT NULL,
        monthly_limit    bigint,
        rollover_enabled boolean NOT NULL,
        active           boolean NOT NULL,
        carried          numeric NOT NULL,
        used             numeric NOT NULL,
        pending          jsonb,
        PRIMARY KEY (account_id, member_id)
      ) WITH (fillfactor = 70);
      CREATE INDEX memberships ON members (member_id) WHERE active;

      -- Consumptions by the day they occurred.
      CREATE TABLE daily_usage (
        account_id  uuid NOT NULL,
        event_count bigint NOT NULL,
        day         date NOT NULL,
        member_id   uuid,
        agent_id    text COLLATE "C",
        model       text COLLATE "C",
        consumed    numeric NOT NULL,
        CONSTRAINT daily_usage_key UNIQUE NULLS NOT DISTINCT (account_id, day, member_id, agent_id, model)
      ) WITH (fillfactor = 90);

      CREATE TABLE daily_refunds (
        account_id uuid NOT NULL,
        day        date NOT NULL,
        refunded   numeric NOT NULL,
        PRIMARY KEY (account_id, day)
      );

      -- The name on an agent's latest consumption that gave one.
      CREATE TABLE agent_names (
        account_id  uuid NOT NULL,
        occurred_at timestamptz NOT NULL,
        agent_id    text COLLATE "C" NOT NULL,
        name        text NOT NULL,
        PRIMARY KEY (account_id, agent_id)
      ) WITH (fillfactor = 70);

      -- One row an account answers every trailing window, with no job at midnight. last_day is the latest day with a
      -- consumption. An array has the sums over the 31, 30, 29… days before it, or is null if all are 0. The longest
      -- come first because the monthly window is asked for most, and a numeric array is read from its start.
      CREATE TABLE rollups (
        account_id        uuid PRIMARY KEY,
        event_count       bigint NOT NULL,
        last_day_count    bigint NOT NULL,
        last_day          date NOT NULL,
        consumed          numeric NOT NULL,
        last_day_consumed numeric NOT NULL,
        earlier_consumed  numeric[],
        earlier_count     numeric[]
      ) WITH (fillfactor = 85);

      -- The sum from the day "since" on, which may be up to 31 days before last_day.
      CREATE FUNCTION sum_since(since date, last_day date, on_last_day numeric, earlier numeric[]) RETURNS numeric
        LANGUAGE sql IMMUTABLE PARALLEL SAFE
        RETURN CASE WHEN since > last_day THEN 0 ELSE on_last_day + coalesce(earlier[32 - (last_day - since)], 0) END;

      -- The array of two rows added together, counted back from the later of their last days.
      CREATE FUNCTION add_earlier(day_a date, last_a numeric, a numeric[], day_b date, last_b numeric, b numeric[])
        RETURNS numeric[] LANGUAGE plpgsql IMMUTABLE AS $$
      DECLARE
        last_day date := greatest(day_a, day_b);
        on_last_day numeric := sum_since(last_day, day_a, last_a, a) + sum_since(last_day, day_b, last_b, b);
        sums numeric[];
      BEGIN
        FOR n IN REVERSE 31..1 LOOP
          sums := sums
            || (sum_since(last_day - n, day_a, last_a, a) + sum_since(last_day - n, day_b, last_b, b) - on_last_day);
        END LOOP;
        RETURN CASE WHEN sums[1] > 0 THEN sums END;
      END $$;

      -- Totals over all accounts would be one row that every writer waits for. Instead each transaction takes a lane
      -- that no other is using, and readers add the lanes up.
      CREATE FUNCTION free_lane() RETURNS integer LANGUAGE plpgsql AS $$
      DECLARE
        lane integer := 0;
      BEGIN
        WHILE NOT pg_try_advisory_xact_lock(hashtext('credit-ledger lanes'), lane) LOOP
          lane := lane + 1;
        END LOOP;
        RETURN lane;
      END $$;

      -- Consumptions by the day they occurred: once by model, and once more by agent.
      CREATE TABLE ledger_usage (
        event_count bigint NOT NULL,
        day         date NOT NULL,
        lane        integer NOT NULL,
        dimension   text NOT NULL,
        key         text COLLATE "C",
        consumed    numeric NOT NULL,
        CONSTRAINT ledger_usage_key UNIQUE NULLS NOT DISTINCT (dimension, day, key, lane)
      ) WITH (fillfactor = 70);

      -- Postings by the day they took effect, with all wallets under the name "wallets".
      CREATE TABLE ledger_postings (
        day    date NOT NULL,
        lane   integer NOT NULL,
        debit  text NOT NULL,
        credit text NOT NULL,
        amount numeric NOT NULL,
        PRIMARY KEY (day, debit, credit, lane)
      ) WITH (fillfactor = 70);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE wallets, terms, grants, holds, members, daily_usage, daily_refunds, agent_names, rollups,
        ledger_usage, ledger_postings;
      DROP FUNCTION add_earlier, sum_since, free_lane;
    `);
  }
}
