import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Journal1790000000001 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- One row: what kind of ledger this is, and the instant at which a sandbox's clock was stopped.
      CREATE TABLE ledger (
        only_row   boolean PRIMARY KEY DEFAULT true CHECK (only_row),
        sandbox    boolean NOT NULL,
        stopped_at timestamptz CHECK (sandbox OR stopped_at IS NULL)
      );

      -- Every replica reads the time here, so their own clocks do not matter.
      CREATE VIEW clock AS
        SELECT coalesce((SELECT stopped_at FROM ledger), date_trunc('milliseconds', clock_timestamp())) AS now;

      CREATE TABLE accounts (
        id          uuid PRIMARY KEY,
        external_id text COLLATE "C" UNIQUE,
        kind        text NOT NULL CHECK (kind IN ('user', 'organization')),
        name        text,
        email       text,
        created_at  timestamptz NOT NULL
      );
      CREATE INDEX accounts_by_age ON accounts (created_at, id);

      -- A change adds a version, because a refill that is caught up late needs the plan as it was.
      CREATE TABLE plan_versions (
        id              integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        code            text COLLATE "C" NOT NULL,
        name            text,
        monthly_credits bigint NOT NULL CHECK (monthly_credits >= 0),
        rollover_limit  bigint NOT NULL CHECK (rollover_limit >= 0),
        is_pro          boolean NOT NULL,
        changed_at      timestamptz NOT NULL
      );
      CREATE INDEX plan_versions_by_code ON plan_versions (code, id);

      CREATE VIEW plans AS
        SELECT DISTINCT ON (code) code, name, monthly_credits, rollover_limit, is_pro
        FROM plan_versions ORDER BY code, id DESC;

      -- The journal. An event's data is its "details" plus the columns from due_at to idempotency_space, so each
      -- fact is stored once and every column is covered by the hash.
      CREATE TABLE events (
        account_id        uuid NOT NULL,
        id                uuid NOT NULL,
        version           bigint NOT NULL,
        recorded_at       timestamptz NOT NULL,
        due_at            timestamptz,
        -- Entries only. The postings move abs(delta) between two ledger accounts. "wallet" is the account's own.
        occurred_at       timestamptz,
        sequence          bigint,
        delta             bigint,
        balance_after     bigint,
        debit             text,
        credit            text,
        idempotency_key   text COLLATE "C",
        idempotency_space text COLLATE "C",
        type              text NOT NULL,
        details           json NOT NULL,
        previous_hash     bytea,
        hash              bytea NOT NULL,
        PRIMARY KEY (account_id, version)
      );
      CREATE UNIQUE INDEX events_by_id ON events (account_id, id);
      CREATE UNIQUE INDEX events_by_idempotency_key ON events (account_id, idempotency_key, idempotency_space)
        WHERE idempotency_key IS NOT NULL;
      CREATE UNIQUE INDEX entries_by_sequence ON events (account_id, sequence) WHERE sequence IS NOT NULL;
      CREATE INDEX entries_by_occurrence ON events (account_id, occurred_at, id) WHERE occurred_at IS NOT NULL;
      CREATE INDEX rare_entries_by_type ON events (account_id, type, sequence)
        WHERE type IN ('topup', 'refund', 'adjustment', 'expiry');
      CREATE INDEX refunds_by_consumption ON events (account_id, (details ->> 'entry_id')) WHERE type = 'refund';
      CREATE UNIQUE INDEX topups_by_invoice
        ON events (account_id, (details ->> 'stripe_invoice_id'), (details ->> 'category')) WHERE type = 'topup';
      CREATE INDEX events_by_recording ON events USING brin (recorded_at) WITH (autosummarize = on);
      CREATE INDEX events_by_due_time ON events (due_at) WHERE due_at IS NOT NULL;

      -- A key that came with a repeated invoice has no event of its own, but is used up all the same.
      CREATE TABLE idempotency_aliases (
        account_id        uuid NOT NULL,
        idempotency_key   text COLLATE "C" NOT NULL,
        idempotency_space text COLLATE "C" NOT NULL,
        fingerprint       text NOT NULL,
        version           bigint NOT NULL,
        PRIMARY KEY (account_id, idempotency_key, idempotency_space)
      );

      -- What writers leave for the sealer: a row a transaction. Its id is drawn while the accounts are locked, so id
      -- order is version order within each account.
      CREATE TABLE unsealed (
        id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        left_at     timestamptz NOT NULL DEFAULT clock_timestamp(),
        account_ids uuid[] NOT NULL,
        versions    bigint[] NOT NULL,
        hashes      bytea[] NOT NULL
      ) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 1000, vacuum_truncate = off);
      ALTER TABLE unsealed ALTER account_ids SET STORAGE EXTERNAL, ALTER hashes SET STORAGE EXTERNAL;

      CREATE TABLE positions (
        position   bigint PRIMARY KEY,
        version    bigint NOT NULL,
        account_id uuid NOT NULL
      );

      -- One row: the last position given. Whoever holds its lock is the sealer.
      CREATE TABLE checkpoint (
        only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
        position bigint NOT NULL,
        digest   bytea NOT NULL
      );
      INSERT INTO checkpoint (position, digest) VALUES (0, decode(repeat('00', 32), 'hex'));

      CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
      BEGIN
        RAISE EXCEPTION '% is append-only: % is refused', TG_TABLE_NAME, TG_OP USING ERRCODE = 'restrict_violation';
      END $$;

      -- ALWAYS keeps them firing under session_replication_role = replica.
      CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON events
        FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
      ALTER TABLE events ENABLE ALWAYS TRIGGER append_only;
      CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON positions
        FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
      ALTER TABLE positions ENABLE ALWAYS TRIGGER append_only;
    `);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('The journal is never dropped. Restore a backup instead.'));
  }
}
