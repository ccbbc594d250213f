import type { Sql } from '@app/database';
import { MAX_COUNTED } from './health';

/** What is not getting through, over all webhooks. Each figure costs an index probe or two for each webhook. */
export class Backlog {
  constructor(private readonly sql: Sql) {}

  /** How long the attempt that is most overdue has waited. It stays near 0 while a receiver fails promptly. */
  lagSeconds(): Promise<number> {
    return this.figure(
      `SELECT greatest(0, extract(epoch FROM now() - min(next_attempt_at))) FROM webhooks, LATERAL (
         SELECT next_attempt_at FROM deliveries WHERE webhook_id = webhooks.id AND status = 'pending'
         ORDER BY next_attempt_at LIMIT 1
       ) AS first WHERE enabled`,
    );
  }

  /** The age of the oldest delivery that is still pending, at a paused webhook too. */
  oldestSeconds(): Promise<number> {
    return this.figure(
      `SELECT greatest(0, extract(epoch FROM now() - min(oldest.created_at))) FROM webhooks, LATERAL (
         SELECT created_at FROM deliveries WHERE webhook_id = webhooks.id AND status = 'pending' ORDER BY number LIMIT 1
       ) AS oldest`,
    );
  }

  failedDeliveries(): Promise<number> {
    return this.figure(
      `SELECT count(*) FROM webhooks, LATERAL (
         SELECT FROM deliveries WHERE webhook_id = webhooks.id AND status = 'failed' LIMIT ${MAX_COUNTED}
       ) AS failed`,
    );
  }

  pausedWebhooks(): Promise<number> {
    return this.figure('SELECT count(*) FROM webhooks WHERE NOT enabled');
  }

  private async figure(query: string): Promise<number> {
    const [row] = await this.sql.query<{ figure: number }>(`SELECT (${query})::float8 AS figure`);
    return row?.figure ?? 0;
  }
}
