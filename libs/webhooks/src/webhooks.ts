import { Database } from '@app/database';
import { type Instant, invalid, refuse } from '@app/domain';
import { awaitSealing } from '@app/journal';
import { Keyset, notFound, type Page, type PageRequest, part, Refused } from '@app/ledger';
import { Settings } from '@app/settings';
import { Injectable } from '@nestjs/common';
import { v7 as uuidv7 } from 'uuid';
import { hostOf, PRIVATE_ADDRESS, urlFault } from './address-guard';
import { type Delivery, readDeliveries } from './deliveries';
import { resolvesToPrivate } from './lookup';
import type { MessageType } from './message';
import { createQueue, lockQueues } from './queue';
import { newSecret } from './signature';

export interface Webhook {
  readonly id: string;
  readonly url: string;
  readonly events: MessageType[];
  readonly created_at: Instant;
}

/** Each has a table and connections of its own. */
const MAX_WEBHOOKS = 100;
const SEALING_TIMEOUT_MS = 8_000;

const WEBHOOKS = new Keyset<[id: string]>('webhooks', [part.uuid]);
const DELIVERIES = new Keyset<[id: string]>('deliveries', [part.uuid]);

@Injectable()
export class Webhooks {
  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  /** The only time the secret is seen. */
  async create(url: string, events: MessageType[]): Promise<Webhook & { secret: string }> {
    await this.checkUrl(url);
    await this.awaitSealing();
    return this.database.background.transaction(async (tx) => {
      await lockQueues(tx);
      const [webhook] = await tx.query<Webhook & { secret: string }>(
        `INSERT INTO webhooks (id, url, events, secret, position, created_at)
         SELECT $1, $2, $3, $4, position, now FROM checkpoint, clock WHERE (SELECT count(*) FROM webhooks) < $5
         RETURNING id, url, events, created_at, secret`,
        [uuidv7(), url, events, newSecret(), MAX_WEBHOOKS],
      );
      if (!webhook) throw new Refused(invalid('url', `is one too many: a ledger has at most ${MAX_WEBHOOKS} webhooks`));
      await createQueue(tx, webhook.id);
      return webhook;
    });
  }

  /** Oldest first. */
  async list(request: PageRequest): Promise<Page<Webhook>> {
    const rows = await this.database.reads.query<Webhook>(
      'SELECT id, url, events, created_at FROM webhooks WHERE $1::uuid IS NULL OR id > $1 ORDER BY id LIMIT $2',
      [WEBHOOKS.read(request)?.[0], request.limit + 1],
    );
    return WEBHOOKS.page(rows, request, idOf, (row) => row);
  }

  /** Its queue is dropped later, in the background. */
  async delete(id: string): Promise<void> {
    const deleted = await this.database.background.transaction((tx) =>
      tx.query('DELETE FROM webhooks WHERE id = $1 RETURNING id', [id]),
    );
    if (deleted.length === 0) throw notFound('such webhook');
  }

  async deliveries(id: string, request: PageRequest): Promise<Page<Delivery>> {
    const { reads } = this.database;
    if ((await reads.query('SELECT FROM webhooks WHERE id = $1', [id])).length === 0) throw notFound('such webhook');
    const rows = await readDeliveries(reads, id, request.limit + 1, DELIVERIES.read(request)?.[0]);
    return DELIVERIES.page(rows, request, idOf, (row) => row);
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

function idOf({ id }: { id: string }): [string] {
  return [id];
}
