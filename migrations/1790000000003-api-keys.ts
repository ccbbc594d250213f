import type { MigrationInterface, QueryRunner } from 'typeorm';

export class ApiKeys1790000000003 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE api_keys (
        id          uuid PRIMARY KEY,
        secret_hash text NOT NULL UNIQUE, -- SHA-256 in hex; the secret itself is never stored
        name        text NOT NULL,
        scopes      text[] NOT NULL,
        account_id  uuid,                 -- the one account that a bound key reaches
        rate_limit  integer CHECK (rate_limit > 0),
        expires_at  timestamptz,
        created_at  timestamptz NOT NULL,
        revoked_at  timestamptz,
        CONSTRAINT bound_key_scopes
          CHECK (account_id IS NULL OR scopes <@ ARRAY['credits:read', 'credits:consume', 'credits:write'])
      )`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE api_keys');
  }
}
