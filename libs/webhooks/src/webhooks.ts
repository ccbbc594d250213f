import { Database, type Sql } from '@app/database';
import { type Instant, invalid, refuse } from '@app/domain';
import { awaitSealing, readChanges } from '@app/journal';
import { Keyset, notFound, type Page, type PageRequest, part, Refused } from '@app/ledger';
import { Settings } from '@app/settings';
import { Injectable } from '@nestjs/common';
import { isDeepStrictEqual } from 'node:util';
import { hostOf, PRIVATE_ADDRESS, urlFault } from './address-guard';
import { logChange } from './changes';
import { type Delivery, type DeliveryStatus, makeAllDue, makeDue, readDeliveries } from './deliveries';
import { type Health, withHealth } from './health';
import { resolvesToPrivate } from './lookup';
import type { MessageType } from './message';
import { newSecret } from './signature';

export interface Webhook {
  readonly id: string;
  readonly url: string;
  readonly events: MessageType[];
  readonly enabled: boolean;
  readonly created_at: Instant;
  readonly health: Health;
}

type Row = Omit<Webhook, 'health'>;
type WithSecret = Webhook & { secret: string };

const COLUMNS = 'id, url, events, enabled, created_at';

/** Each has connections of its own. */
const MAX_WEBHOOKS = 100;
const SECRET_OVERLAP = '24 hours';
/** Each adds a signature to a header, whose size receivers limit. */
const MAX_RETIRED_SECRETS = 20;
const SEALING_TIMEOUT_MS = 8_000;

const WEBHOOKS = new Keyset<[Instant, string]>('webhooks', [part.instant, part.uuid]);
const DELIVERIES = new Keyset<[number: number]>('deliveries', [part.count]);

@Injectable()
export class Webhooks {
  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  /** The only time the secret is seen. If the id is taken, this is a retry, and it gets the webhook that was made. */
  async create(
    actor: string,
    id: string,
    { url, events }: Pick<Webhook, 'url' | 'events'>,
  ): Promise<{ webhook: WithSecret; replayed: boolean }> {
    if (!(await findCreated(this.database.reads, id, url, events))) {
      await this.checkUrl(url);
      await this.awaitSealing();
    }
    return this.database.writes.transaction(async (tx) => {
      // One at a time, or two could both be the last that is allowed, or both the first with their id.
      await tx.query(`SELECT pg_advisory_xact_lock(hashtextextended('credit-ledger webhooks', 0))`);
      const earlier = await findCreated(tx, id, url, events);
      if (earlier) return { webhook: await show(tx, earlier), replayed: true };

      const [webhook] = await tx.query<Row & { secret: string }>(
        `INSERT INTO webhooks (id, url, events, secret, position, created_at)
         SELECT $1, $2, $3, $4, position, now FROM checkpoint, clock WHERE (SELECT count(*) FROM webhooks) < $5
         RETURNING ${COLUMNS}, secret`,
        [id, url, events, newSecret(), MAX_WEBHOOKS],
      );
      if (!webhook) throw new Refused(invalid('url', `is one too many: a ledger has at most ${MAX_WEBHOOKS} webhooks`));
      await logChange(tx, 'webhook_created', actor, webhook, { events });
      return { webhook: await show(tx, webhook), replayed: false };
    });
  }

  /** Oldest first. */
  async list(request: PageRequest): Promise<Page<Webhook>> {
    const [createdAt, id] = WEBHOOKS.read(request) ?? [];
    const rows = await this.database.reads.query<Row>(
      `SELECT ${COLUMNS} FROM webhooks WHERE $1::timestamptz IS NULL OR (created_at, id) > ($1, $2::uuid)
       ORDER BY created_at, id LIMIT $3`,
      [createdAt, id, request.limit + 1],
    );
    return WEBHOOKS.page(
      await withHealth(this.database.reads, rows),
      request,
      (row) => [row.created_at, row.id],
      (row) => row,
    );
  }

  /** A disabled webhook is sent nothing, and its deliveries wait for it. Resuming sends them all at once. */
  async setEnabled(actor: string, id: string, enabled: boolean): Promise<Webhook> {
    const { reads, writes } = this.database;
    // First, so that a resume which fails halfway leaves it paused, and can be asked for again.
    if (enabled && !(await find(reads, id)).enabled) await makeAllDue(writes, id);
    return writes.transaction(async (tx) => {
      const webhook = await find(tx, id, 'FOR NO KEY UPDATE');
      if (webhook.enabled !== enabled) {
        await tx.query('UPDATE webhooks SET enabled = $2, resumed_at = CASE WHEN $2 THEN now() END WHERE id = $1', [
          id,
          enabled,
        ]);
        await logChange(tx, 'webhook_changed', actor, webhook, { enabled });
      }
      return show(tx, { ...webhook, enabled });
    });
  }

  async sendNow(id: string): Promise<Webhook> {
    const { reads, writes } = this.database;
    await makeAllDue(writes, id);
    return show(reads, await find(reads, id));
  }

  /**
   * Every replaced secret signs for its own 24 hours, not just the last one. A caller who never got this answer asks
   * again, and its receiver still has the secret from before both calls.
   */
  changeSecret(actor: string, id: string): Promise<WithSecret> {
    return this.database.writes.transaction(async (tx) => {
      const webhook = await find(tx, id, 'FOR NO KEY UPDATE');
      const retired = await tx.query(
        `INSERT INTO retired_secrets (webhook_id, secret, expires_at)
         SELECT id, secret, now() + $2::interval FROM webhooks
         WHERE id = $1 AND (SELECT count(*) FROM retired_secrets WHERE webhook_id = $1 AND expires_at > now()) < $3
         RETURNING 1`,
        [id, SECRET_OVERLAP, MAX_RETIRED_SECRETS],
      );
      if (retired.length === 0) {
        throw new Refused(
          invalid('secret', `can be changed at most ${MAX_RETIRED_SECRETS} times in ${SECRET_OVERLAP}`),
        );
      }
      const secret = newSecret();
      await tx.query('UPDATE webhooks SET secret = $2 WHERE id = $1', [id, secret]);
      await logChange(tx, 'webhook_changed', actor, webhook, { secret_changed: true });
      return show(tx, { ...webhook, secret });
    });
  }

  /** Its deliveries are removed later, in the background. */
  delete(actor: string, id: string): Promise<void> {
    return this.database.writes.transaction(async (tx) => {
      const [webhook] = await tx.query<Row>(`DELETE FROM webhooks WHERE id = $1 RETURNING ${COLUMNS}`, [id]);
      if (!webhook) throw notFound('such webhook');
      await logChange(tx, 'webhook_deleted', actor, webhook);
    });
  }

  async deliveries(id: string, request: PageRequest & { status?: DeliveryStatus }): Promise<Page<Delivery>> {
    const { reads } = this.database;
    await find(reads, id);
    const before = DELIVERIES.read(request)?.[0];
    const rows = await readDeliveries(reads, id, { status: request.status, limit: request.limit + 1, before });
    return DELIVERIES.page(
      rows,
      request,
      ({ number }) => [number],
      ({ number: _, ...delivery }) => delivery,
    );
  }

  retry(id: string, deliveryId: string): Promise<Delivery> {
    return this.database.writes.transaction(async (tx) => {
      await find(tx, id);
      const delivery = await makeDue(tx, id, deliveryId);
      if (!delivery) throw notFound('such delivery');
      return delivery;
    });
  }

  private async checkUrl(url: string): Promise<void> {
    const { webhookAllowPrivate } = this.settings;
    const fault = urlFault(url, webhookAllowPrivate);
    if (fault) throw new Refused(invalid('url', fault));
    if (!webhookAllowPrivate && (await resolvesToPrivate(hostOf(new URL(url))))) {
      throw new Refused(invalid('url', PRIVATE_ADDRESS));
    }
  }

  /** A webhook starts at the checkpoint, so all that has been committed so far must be behind it first. */
  private async awaitSealing(): Promise<void> {
    if (await awaitSealing(this.database.reads, SEALING_TIMEOUT_MS)) return;
    throw new Refused(refuse('unavailable', 'The journal is still being sealed. Try again shortly'));
  }
}

async function find(sql: Sql, id: string, lock: 'FOR NO KEY UPDATE' | '' = ''): Promise<Row> {
  const [webhook] = await sql.query<Row>(`SELECT ${COLUMNS} FROM webhooks WHERE id = $1 ${lock}`, [id]);
  if (!webhook) throw notFound('such webhook');
  return webhook;
}

async function show<T extends Row>(sql: Sql, webhook: T): Promise<T & Webhook> {
  return (await withHealth(sql, [webhook]))[0] as T & Webhook;
}

/** What an earlier try of a request made. A retry neither brings back a deleted webhook nor learns a later secret. */
async function findCreated(
  sql: Sql,
  id: string,
  url: string,
  events: MessageType[],
): Promise<(Row & { secret: string }) | undefined> {
  const [webhook] = await sql.query<Row & { secret: string }>(`SELECT ${COLUMNS}, secret FROM webhooks WHERE id = $1`, [
    id,
  ]);
  const changes = await readChanges(sql, 0, Number.MAX_SAFE_INTEGER, { subject: id });
  const reused = (how: string): Refused =>
    new Refused(refuse('idempotency_key_reused', `This idempotency key created a webhook ${how}`));

  if (changes.some(({ type }) => type === 'webhook_deleted')) throw reused('that has been deleted');
  if (changes.some(({ data }) => 'secret_changed' in data)) throw reused('whose secret has been changed');
  if (webhook && !isDeepStrictEqual([webhook.url, new Set(webhook.events)], [url, new Set(events)])) {
    throw reused('with other fields');
  }
  return webhook;
}
