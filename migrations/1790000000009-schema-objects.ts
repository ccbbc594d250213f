import type { MigrationInterface, QueryRunner } from 'typeorm';

export class SchemaObjects1790000000009 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- The tables, views, sequences and functions that are the ledger's, in a schema that it may share. It sets the
      -- privileges of these and of nothing else. Whatever a migration creates from here on is added by itself.
      CREATE TABLE schema_objects (name name PRIMARY KEY);

      INSERT INTO schema_objects SELECT unnest('{
        migrations, migrations_id_seq, ledger, clock, accounts, plan_versions, plan_versions_id_seq, plans, events,
        idempotency_aliases, unsealed, unsealed_id_seq, positions, checkpoint, refuse_change,
        wallets, terms, grants, holds, members, daily_usage, daily_refunds, agent_names, rollups, ledger_usage,
        ledger_postings, sum_since, add_earlier, free_lane, api_keys, webhooks
      }'::name[])`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE schema_objects');
  }
}
