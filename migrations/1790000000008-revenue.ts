import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Revenue1790000000008 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- What changed the worth of an account's paid grants, in minor units, by the day it took effect. An opening or a
      -- closing is the sum of the days before it. No earlier event says what was paid, so both tables start empty.
      CREATE TABLE daily_revenue (
        account_id uuid NOT NULL,
        day        date NOT NULL,
        currency   text COLLATE "C" NOT NULL,
        paid       numeric NOT NULL,
        earned     numeric NOT NULL,
        expired    numeric NOT NULL,
        reversed   numeric NOT NULL,
        adjusted   numeric NOT NULL,
        PRIMARY KEY (account_id, currency, day)
      ) WITH (fillfactor = 90);

      -- The same over all accounts.
      CREATE TABLE ledger_revenue (
        shard_key uuid NOT NULL,
        day       date NOT NULL,
        lane      integer NOT NULL,
        currency  text COLLATE "C" NOT NULL,
        paid      numeric NOT NULL,
        earned    numeric NOT NULL,
        expired   numeric NOT NULL,
        reversed  numeric NOT NULL,
        adjusted  numeric NOT NULL,
        PRIMARY KEY (day, currency, shard_key, lane)
      ) WITH (fillfactor = 70);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE daily_revenue, ledger_revenue');
  }
}
