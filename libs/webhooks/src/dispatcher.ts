import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Database, Pool } from '@app/database';
import { Loop } from '@app/ledger';
import { Settings } from '@app/settings';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Courier } from './courier';
import { feed } from './feed';
import { Lane } from './lane';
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
  /** Its own, so that no number of webhooks can keep a write or the sealer waiting for a connection. */
  private readonly pool: Pool;
  private readonly courier: Courier;
  private readonly lanes = new Map<string, Lane>();
  private readonly loops = [
    new Loop('Webhooks', PAUSE_MS, () => this.round()),
    new Loop('Webhooks', UPKEEP_PAUSE_MS, () => keepUp(this.pool)),
  ];
  private stopping = false;

  constructor(database: Database, settings: Settings) {
    super();
    this.pool = new Pool({ name: 'webhooks', url: database.url, size: 3, timeoutMs: 10_000 });
    this.courier = new Courier(settings.webhookAllowPrivate);
  }

  onApplicationBootstrap(): void {
    for (const loop of this.loops) loop.start();
  }

  /** Whatever cannot be recorded in time is sent again when its lease runs out. */
  async onModuleDestroy(): Promise<void> {
    this.stopping = true;
    const stopped = Promise.allSettled([...this.loops, ...this.lanes.values()].map((part) => part.stop()));
    const grace = (): Promise<unknown> => Promise.race([stopped, sleep(GRACE_MS, undefined, { ref: false })]);
    await grace();
    this.courier.close();
    await grace();
    await this.pool.close();
  }

  /** How long the delivery that is longest overdue has waited. */
  async lagSeconds(): Promise<number> {
    const [lag] = await this.pool.query<{ seconds: number }>(
      `SELECT greatest(0, extract(epoch FROM now() - min(oldest.start_after)))::float8 AS seconds
       FROM webhooks, LATERAL (
         SELECT start_after FROM webhook_queue.job WHERE name = webhooks.id::text AND state < 'active'
         ORDER BY start_after LIMIT 1
       ) AS oldest`,
    );
    return lag?.seconds ?? 0;
  }

  private async round(): Promise<boolean> {
    const webhooks = await this.pool.query<{ behind: boolean }>(
      'SELECT position < (SELECT position FROM checkpoint) AS behind FROM webhooks',
    );
    const more = webhooks.some(({ behind }) => behind) && (await this.pool.transaction(feed));
    if (webhooks.length > 0) await this.wakeLanes();

    for (const [id, lane] of this.lanes) {
      if (!lane.idle) continue;
      this.lanes.delete(id);
      await lane.stop();
    }
    return more;
  }

  private async wakeLanes(): Promise<void> {
    const due = await this.pool.query<{ id: string }>(
      `SELECT id FROM webhooks, LATERAL (
         SELECT FROM webhook_queue.job WHERE name = webhooks.id::text AND state < 'active' AND start_after < now()
         ORDER BY start_after LIMIT 1
       ) AS due`,
    );
    if (this.stopping) return;
    for (const { id } of due) {
      const lane = this.lanes.get(id);
      if (lane) lane.wake();
      else this.lanes.set(id, new Lane(id, this.pool, this.courier, (delivered) => this.emit('attempted', delivered)));
    }
  }
}
