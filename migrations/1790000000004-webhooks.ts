import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Webhooks1790000000004 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE webhooks (
        id         uuid PRIMARY KEY,
        url        text NOT NULL,
        events     text[] NOT NULL,
        secret     text NOT NULL,   -- signing needs the secret itself, so it cannot be a hash
        position   bigint NOT NULL, -- the journal has been queued for this webhook up to here
        created_at timestamptz NOT NULL
      )`);

    // The first release kept its queue here. A later migration moves these columns to `deliveries`, and drops the schema.
    await runner.query(`
      CREATE SCHEMA webhook_queue;
      CREATE TABLE webhook_queue.job (
        id uuid, name text, data jsonb, state text, retry_count integer, output jsonb,
        created_on timestamptz, started_on timestamptz, start_after timestamptz
      )`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP SCHEMA webhook_queue CASCADE; DROP TABLE webhooks');
  }
}
