import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Database, type Pool } from '@app/database';
import { Loop } from '@app/ledger';
import { Settings } from '@app/settings';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Backlog } from './backlog';
import { HttpPoster } from './http-poster';
import { feed } from './feed';
import { WebhookSender } from './webhook-sender';
import { keepUp } from './upkeep';

const PAUSE_MS = 250;
const UPKEEP_PAUSE_MS = 10_000;
/** At a shutdown, first for receivers to answer and then for the database to take the outcomes. */
const GRACE_MS = 2_000;

/** Moves the journal into the webhooks' queues, and the queues out to their receivers. Every replica runs one. */
@Injectable()
export class Dispatcher
  extends EventEmitter<{ attempted: [delivered: boolean] }>
  implements OnApplicationBootstrap, OnModuleDestroy
{
  readonly backlog: Backlog;
  /** Its own, so that no number of webhooks can keep a write or the sealer waiting for a connection. */
  private readonly pool: Pool;
  private readonly poster: HttpPoster;
  private readonly senders = new Map<string, WebhookSender>();
  private readonly loops = [
    new Loop('Webhooks', PAUSE_MS, () => this.round()),
    new Loop('Webhooks', UPKEEP_PAUSE_MS, () => keepUp(this.pool)),
  ];
  private stopping = false;

  constructor(database: Database, settings: Settings) {
    super();
    this.pool = database.webhooks;
    this.backlog = new Backlog(this.pool);
    this.poster = new HttpPoster(settings.webhookAllowPrivate);
  }

  onApplicationBootstrap(): void {
    for (const loop of this.loops) loop.start();
  }

  /** Whatever cannot be recorded in time is sent again when its lease runs out. */
  async onModuleDestroy(): Promise<void> {
    this.stopping = true;
    const stopped = Promise.allSettled([...this.loops, ...this.senders.values()].map((part) => part.stop()));
    const grace = (): Promise<unknown> => Promise.race([stopped, sleep(GRACE_MS, undefined, { ref: false })]);
    await grace();
    this.poster.close();
    await grace();
  }

  private async round(): Promise<boolean> {
    const webhooks = await this.pool.query<{ behind: boolean }>(
      'SELECT position < (SELECT position FROM checkpoint) AS behind FROM webhooks',
    );
    const more = webhooks.some(({ behind }) => behind) && (await this.pool.transaction(feed));
    if (webhooks.length > 0) await this.wakeSenders();

    for (const [id, sender] of this.senders) {
      if (!sender.idle) continue;
      this.senders.delete(id);
      await sender.stop();
    }
    return more;
  }

  private async wakeSenders(): Promise<void> {
    const due = await this.pool.query<{ id: string }>(
      `SELECT id FROM webhooks, LATERAL (
         SELECT FROM deliveries WHERE webhook_id = webhooks.id AND status = 'pending' AND next_attempt_at <= now()
         ORDER BY next_attempt_at LIMIT 1
       ) AS due WHERE enabled`,
    );
    if (this.stopping) return;
    for (const { id } of due) {
      const sender = this.senders.get(id);
      if (sender) sender.wake();
      else
        this.senders.set(
          id,
          new WebhookSender(id, this.pool, this.poster, (delivered) => this.emit('attempted', delivered)),
        );
    }
  }
}
