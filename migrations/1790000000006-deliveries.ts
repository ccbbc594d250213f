import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Deliveries1790000000006 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- A server of the last release may still be running. It must queue and record nothing behind the copy below.
      LOCK TABLE webhooks, webhook_queue.job;

      ALTER TABLE webhooks
        ADD enabled    boolean NOT NULL DEFAULT true,
        ADD resumed_at timestamptz; -- a 410 to an attempt that began before this is old news

      -- A secret that has been replaced goes on signing for a while, beside the new one.
      CREATE TABLE retired_secrets (
        webhook_id uuid NOT NULL REFERENCES webhooks ON DELETE CASCADE,
        secret     text NOT NULL,
        expires_at timestamptz NOT NULL,
        PRIMARY KEY (webhook_id, secret)
      );

      -- No foreign key: a webhook is deleted at once, and its deliveries, however many, in the background.
      CREATE TABLE deliveries (
        webhook_id      uuid NOT NULL,
        id              uuid NOT NULL, -- the webhook-id header
        account_id      uuid NOT NULL,
        event_id        uuid NOT NULL,
        number          bigint GENERATED ALWAYS AS IDENTITY, -- the order in which they were queued
        created_at      timestamptz NOT NULL DEFAULT now(),
        last_attempt_at timestamptz,
        next_attempt_at timestamptz DEFAULT now(), -- null for a pending one while an attempt is in flight
        attempts        integer NOT NULL DEFAULT 0, -- those that have ended
        last_status     integer,
        type            text NOT NULL,
        status          text NOT NULL DEFAULT 'pending' CHECK (status IN ('pending', 'delivered', 'failed')),
        last_error      text,
        PRIMARY KEY (webhook_id, id),
        CHECK (status = 'pending' OR next_attempt_at IS NULL)
      ) WITH (autovacuum_vacuum_scale_factor = 0.02);

      -- Each keeps its id, because a receiver may have seen it already. pg-boss counts a retry when it begins.
      INSERT INTO deliveries (webhook_id, id, account_id, event_id, type, status, attempts, last_status, last_error,
                              created_at, last_attempt_at, next_attempt_at)
      SELECT webhooks.id, job.id, (data ->> 'account_id')::uuid, (data ->> 'event_id')::uuid, data ->> 'type',
        CASE state WHEN 'completed' THEN 'delivered' WHEN 'failed' THEN 'failed' ELSE 'pending' END,
        retry_count + (state NOT IN ('created', 'active'))::int, (output ->> 'status')::int, output ->> 'error',
        created_on, started_on, CASE WHEN state NOT IN ('active', 'completed', 'failed') THEN start_after END
      FROM webhook_queue.job JOIN webhooks ON webhooks.id::text = job.name
      ORDER BY job.id;

      CREATE INDEX deliveries_by_status ON deliveries (webhook_id, status, number);
      CREATE INDEX deliveries_due ON deliveries (webhook_id, next_attempt_at, number) WHERE status = 'pending';
      CREATE INDEX deliveries_ended ON deliveries (last_attempt_at) WHERE status <> 'pending';

      DROP SCHEMA webhook_queue CASCADE;
    `);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Deliveries cannot be moved back. Restore a backup instead.'));
  }
}
