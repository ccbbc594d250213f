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

    // pg-boss's own tables. Its script brings a transaction and lock timeouts, and this migration is already in one.
    const { default: PgBoss } = await import('pg-boss');
    await runner.query(PgBoss.getConstructionPlans('webhook_queue').replace(/^\s*(BEGIN|COMMIT|SET LOCAL .*);$/gm, ''));

    await runner.query(`
      -- pg-boss takes the oldest jobs first, and without this would sort a whole backlog to find them.
      CREATE INDEX jobs_waiting ON webhook_queue.job (created_on, id, start_after) WHERE state < 'active';
      CREATE INDEX jobs_in_flight ON webhook_queue.job (started_on) WHERE state = 'active';
      CREATE INDEX jobs_finished ON webhook_queue.job (completed_on) WHERE completed_on IS NOT NULL`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP SCHEMA webhook_queue CASCADE; DROP TABLE webhooks');
  }
}
