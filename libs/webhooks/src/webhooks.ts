import { Database, type Sql } from '@app/database';
import { type Instant, invalid, refuse } from '@app/domain';
import { awaitSealing, readChanges, readCheckpoint } from '@app/journal';
import { Clock, Keyset, notFound, type Page, type PageRequest, part, Refused } from '@app/ledger';
import { Settings } from '@app/settings';
import { Injectable } from '@nestjs/common';
import { isDeepStrictEqual } from 'node:util';
import type { Repository } from 'typeorm';
import { hostOf, PRIVATE_ADDRESS, urlFault } from './address-guard';
import { logChange } from './changes';
import { type Delivery, type DeliveryStatus, makeAllDue, makeDue, readDeliveries } from './deliveries';
import { type Health, withHealth } from './health';
import { resolvesToPrivate } from './lookup';
import { newSecret } from './signature';
import { WebhookRecord } from './webhook-record';

export type Webhook = WebhookRecord & { readonly health: Health };
type WithSecret = Webhook & { secret: string };
type Wanted = Pick<WebhookRecord, 'url' | 'events'>;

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
    private readonly clock: Clock,
  ) {}

  /** The only time the secret is seen. If the id is taken, this is a retry, and it gets the webhook that was made. */
  async create(
    actor: string,
    id: string,
    { url, events }: Wanted,
  ): Promise<{ webhook: WithSecret; replayed: boolean }> {
    const { reads, writes } = this.database;
    if (!(await reads.read(WebhookRecord, (webhooks) => webhooks.existsBy({ id })))) {
      await this.checkUrl(url);
      await this.awaitSealing();
    }
    const created_at = await this.clock.now();
    return writes.change(WebhookRecord, async (webhooks, tx) => {
      // One at a time, or two could both be the last that is allowed, or both the first with their id.
      await tx.query(`SELECT pg_advisory_xact_lock(hashtextextended('credit-ledger webhooks', 0))`);
      const earlier = await webhooks.createQueryBuilder('webhook').addSelect('webhook.secret').where({ id }).getOne();
      await checkRetry(tx, id, { url, events }, earlier);
      if (earlier) return { webhook: (await show(tx, earlier)) as WithSecret, replayed: true };

      if ((await webhooks.count()) >= MAX_WEBHOOKS) {
        throw new Refused(invalid('url', `is one too many: a ledger has at most ${MAX_WEBHOOKS} webhooks`));
      }
      const webhook = { id, url, events, enabled: true, created_at, secret: newSecret() };
      await webhooks.insert({ ...webhook, position: (await readCheckpoint(tx)).position });
      await logChange(tx, 'webhook_created', actor, webhook, { events });
      return { webhook: await show(tx, webhook), replayed: false };
    });
  }

  /** Oldest first. */
  async list(request: PageRequest): Promise<Page<Webhook>> {
    const [createdAt, id] = WEBHOOKS.read(request) ?? [];
    const rows = await this.database.reads.read(WebhookRecord, (webhooks) => {
      const query = webhooks.createQueryBuilder('webhook').orderBy({ created_at: 'ASC', id: 'ASC' });
      if (id) query.where('(created_at, id) > (:createdAt, :id)', { createdAt, id });
      return query.limit(request.limit + 1).getMany();
    });
    return WEBHOOKS.page(
      await withHealth(this.database.reads, rows),
      request,
      (row) => [row.created_at, row.id],
      (row) => row,
    );
  }

  /** A disabled webhook is sent nothing, and its deliveries wait for it. Resuming sends them all at once. */
  async setEnabled(actor: string, id: string, enabled: boolean): Promise<Webhook> {
    // First, so that a resume which fails halfway leaves it paused, and can be asked for again.
    if (enabled && !(await this.get(id)).enabled) await makeAllDue(this.database.writes, id);
    return this.database.writes.change(WebhookRecord, async (webhooks, tx) => {
      const resumed_at = enabled ? () => 'now()' : null;
      const { affected } = await webhooks.update({ id, enabled: !enabled }, { enabled, resumed_at });
      const webhook = await find(webhooks, id);
      if (affected) await logChange(tx, 'webhook_changed', actor, webhook, { enabled });
      return show(tx, webhook);
    });
  }

  async sendNow(id: string): Promise<Webhook> {
    const webhook = await this.get(id);
    await makeAllDue(this.database.writes, id);
    return show(this.database.reads, webhook);
  }

  /**
   * Every replaced secret signs for its own 24 hours, not just the last one. A caller who never got this answer asks
   * again, and its receiver still has the secret from before both calls.
   */
  changeSecret(actor: string, id: string): Promise<WithSecret> {
    return this.database.writes.change(WebhookRecord, async (webhooks, tx) => {
      await tx.query('SELECT FROM webhooks WHERE id = $1 FOR NO KEY UPDATE', [id]);
      const webhook = await find(webhooks, id);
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
      await webhooks.update({ id }, { secret });
      await logChange(tx, 'webhook_changed', actor, webhook, { secret_changed: true });
      return show(tx, { ...webhook, secret });
    });
  }

  /** Its deliveries are removed later, in the background. */
  delete(actor: string, id: string): Promise<void> {
    return this.database.writes.change(WebhookRecord, async (webhooks, tx) => {
      const webhook = await find(webhooks, id);
      if (!(await webhooks.delete({ id })).affected) throw notFound('such webhook');
      await logChange(tx, 'webhook_deleted', actor, webhook);
    });
  }

  async deliveries(id: string, request: PageRequest & { status?: DeliveryStatus }): Promise<Page<Delivery>> {
    await this.get(id);
    const before = DELIVERIES.read(request)?.[0];
    const rows = await readDeliveries(this.database.reads, id, {
      status: request.status,
      limit: request.limit + 1,
      before,
    });
    return DELIVERIES.page(
      rows,
      request,
      ({ number }) => [number],
      ({ number: _, ...delivery }) => delivery,
    );
  }

  retry(id: string, deliveryId: string): Promise<Delivery> {
    return this.database.writes.change(WebhookRecord, async (webhooks, tx) => {
      await find(webhooks, id);
      const delivery = await makeDue(tx, id, deliveryId);
      if (!delivery) throw notFound('such delivery');
      return delivery;
    });
  }

  private get(id: string): Promise<WebhookRecord> {
    return this.database.reads.read(WebhookRecord, (webhooks) => find(webhooks, id));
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

async function find(webhooks: Repository<WebhookRecord>, id: string): Promise<WebhookRecord> {
  const webhook = await webhooks.findOneBy({ id });
  if (!webhook) throw notFound('such webhook');
  return webhook;
}

async function show<T extends WebhookRecord>(sql: Sql, webhook: T): Promise<T & Webhook> {
  return (await withHealth(sql, [webhook]))[0] as T & Webhook;
}

/** A retry asks for the same webhook, and neither brings back a deleted one nor learns a later secret. */
async function checkRetry(tx: Sql, id: string, { url, events }: Wanted, earlier: Wanted | null): Promise<void> {
  const changes = await readChanges(tx, 0, Number.MAX_SAFE_INTEGER, { subject: id });
  const reused = (how: string): Refused =>
    new Refused(refuse('idempotency_key_reused', `This idempotency key created a webhook ${how}`));

  if (changes.some(({ type }) => type === 'webhook_deleted')) throw reused('that has been deleted');
  if (changes.some(({ data }) => 'secret_changed' in data)) throw reused('whose secret has been changed');
  if (earlier && !isDeepStrictEqual([earlier.url, new Set(earlier.events)], [url, new Set(events)])) {
    throw reused('with other fields');
  }
}
