import type { MigrationInterface, QueryRunner } from 'typeorm';

const utc = (time: string): string => `(${time} AT TIME ZONE 'UTC')`;
const monthNumber = (time: string): string => `extract(year FROM ${utc(time)}) * 12 + extract(month FROM ${utc(time)})`;

/** What counts towards a day's use: its consumptions, and the refunds of them that came on the same day. */
const USE_OF_A_DAY = `
  SELECT account_id, ${utc('recorded_at')}::date AS day, details, -delta AS used FROM events
  WHERE type = 'consume' OR (type = 'refund' AND left(details ->> 'consumed_at', 10)::date = ${utc('recorded_at')}::date)`;

/**
 * Makes room for statuses, reversals, prices, daily limits and statements. Each figure that it fills in is what a replay
 * of the journal gives, so `verify` passes before anything is rebuilt.
 */
export class AccountRules1790000000005 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- A change adds a version, because an entry names the one that priced it.
      CREATE TABLE price_versions (
        name    text COLLATE "C" NOT NULL,
        version integer NOT NULL,
        rates   json NOT NULL,
        PRIMARY KEY (name, version)
      );

      ALTER TABLE api_keys
        ADD member_id uuid, -- the one member of that account whom the key spends as
        ADD CONSTRAINT member_key_scopes CHECK (
          member_id IS NULL OR (account_id IS NOT NULL AND scopes <@ ARRAY['credits:read', 'credits:consume'])
        );

      CREATE UNIQUE INDEX topups_by_payment ON events ((details ->> 'payment_id'), account_id, (details ->> 'category'))
        WHERE type = 'topup' AND details ->> 'payment_id' IS NOT NULL;
      -- The refund of a debt follows these to find the grants that repaid it.
      CREATE INDEX repayments ON events (account_id, version) WHERE type = 'debt_repaid';

      ALTER TABLE terms ADD status text NOT NULL DEFAULT 'active', ADD pending_plan jsonb, ADD daily_limit bigint;
      UPDATE terms SET auto_replenish = auto_replenish || '{"max_at_once": 1, "paid": null}'
        WHERE auto_replenish IS NOT NULL;

      ALTER TABLE grants ADD paid jsonb;

      ALTER TABLE wallets
        ADD period_number  integer NOT NULL DEFAULT 0,
        ADD period_since   bigint NOT NULL DEFAULT 1,
        ADD rollover_since bigint NOT NULL DEFAULT 0,
        ADD rollover_room  bigint NOT NULL DEFAULT 0,
        ADD fraction       numeric NOT NULL DEFAULT 0, -- in units of 10^-12 of a credit
        ADD used_today     numeric NOT NULL DEFAULT 0, -- on the day of recorded_at
        ADD shortfalls     jsonb;
      UPDATE wallets SET
        period_number = ${monthNumber('period_start')},
        period_since = filled.period_since,
        used_today = coalesce(filled.used_today, 0)
      FROM (
        SELECT account_id, period_since, used_today FROM (
          SELECT account_id, min(events.version) AS period_since FROM events JOIN wallets USING (account_id)
          WHERE (events.due_at IS NULL AND events.recorded_at >= period_start)
            OR (type = 'period_ended' AND events.due_at = period_start)
          GROUP BY account_id
        ) AS periods LEFT JOIN (
          SELECT account_id, sum(use.used) AS used_today FROM (${USE_OF_A_DAY}) AS use JOIN wallets USING (account_id)
          WHERE day = ${utc('recorded_at')}::date GROUP BY account_id
        ) AS days USING (account_id)
      ) AS filled WHERE filled.account_id = wallets.account_id;

      -- A period can now be cut short, so its start no longer tells how many have passed.
      ALTER TABLE members RENAME period_start TO period_number;
      ALTER TABLE members
        ALTER period_number TYPE integer USING ${monthNumber('period_number')},
        ADD daily_limit bigint,
        ADD used_today  numeric NOT NULL DEFAULT 0; -- on the day of updated_at
      UPDATE members SET used_today = days.used
      FROM (
        SELECT account_id, (details ->> 'member_id')::uuid AS member_id, day, sum(used) AS used
        FROM (${USE_OF_A_DAY}) AS use
        WHERE (account_id, day) IN (SELECT account_id, ${utc('updated_at')}::date FROM members)
        GROUP BY 1, 2, 3
      ) AS days
      WHERE (days.account_id, days.member_id, day) = (members.account_id, members.member_id, ${utc('updated_at')}::date);

      -- Entries by the day they took effect, but for consumptions: a statement finds those as what is left over.
      CREATE TABLE daily_movements (
        account_id uuid NOT NULL,
        day        date NOT NULL,
        type       text NOT NULL,
        delta      numeric NOT NULL,
        PRIMARY KEY (account_id, day, type)
      );
      INSERT INTO daily_movements
      SELECT account_id, ${utc('coalesce(due_at, recorded_at)')}::date, type, sum(delta) FROM events
      WHERE type IN ('topup', 'refund', 'adjustment', 'expiry') GROUP BY 1, 2, 3;
    `);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Events may depend on these tables by now. Restore a backup instead.'));
  }
}
