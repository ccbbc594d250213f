import { setTimeout as sleep } from 'node:timers/promises';
import type { Pool } from '@app/database';
import { Loop } from '@app/ledger';
import { Logger } from '@nestjs/common';
import { type Attempted, claim, record } from './attempts';
import { type Attempt, type HttpPoster, isDelivered, isGone } from './http-poster';
import { disableGone, lockReceiver } from './receivers';

/** Requests in flight to one receiver. Only what can be sent at once is leased, so no lease runs out in a queue. */
const WINDOW = 64;
/** How long outcomes gather, so that many are recorded in one transaction. */
const GATHER_MS = 50;
/** Between rounds once a whole window has failed in a row, which bounds what a dead receiver costs. */
const REST_MS = 1_000;

/** Sends one webhook's deliveries. It holds no connection to the database while it waits for the receiver. */
export class WebhookSender {
  private readonly logger = new Logger('Webhooks');
  private readonly loop = new Loop('Webhooks', GATHER_MS, () => this.round());
  private readonly inFlight = new Set<Promise<void>>();
  private readonly unrecorded: Attempted[] = [];
  private due = true;
  private exchanging = false;
  private failuresInARow = 0;
  private restsUntil = 0;

  constructor(
    private readonly webhookId: string,
    private readonly pool: Pool,
    private readonly poster: HttpPoster,
    private readonly onAttempt: (delivered: boolean) => void,
  ) {
    this.loop.start();
  }

  get idle(): boolean {
    return !this.due && !this.exchanging && this.inFlight.size === 0 && this.unrecorded.length === 0;
  }

  /** Tells it that its queue has something due. */
  wake(): void {
    this.due = true;
  }

  /** Takes no more work, and records what is in flight as it ends. */
  async stop(): Promise<void> {
    await this.loop.stop();
    await Promise.all(this.inFlight);
    if (this.unrecorded.length > 0) await this.exchange(0);
  }

  private async round(): Promise<boolean> {
    const room = this.due && performance.now() >= this.restsUntil ? WINDOW - this.inFlight.size : 0;
    if (room === 0 && this.unrecorded.length === 0) return false;

    this.exchanging = true;
    await this.exchange(room).finally(() => (this.exchanging = false));
    await Promise.race([Promise.all(this.inFlight), sleep(GATHER_MS)]);
    return true;
  }

  /** Hands in the outcomes so far, and starts up to `room` more attempts. */
  private async exchange(room: number): Promise<void> {
    const attempted = [...this.unrecorded];
    const gone = attempted.filter(({ attempt }) => isGone(attempt)).map(({ id }) => id);
    const { receiver, disabled, claimed } = await this.pool.transaction(async (tx) => {
      const receiver = await lockReceiver(tx, this.webhookId);
      if (!receiver) return { claimed: [] };
      await record(tx, this.webhookId, attempted);
      const disabled = await disableGone(tx, this.webhookId, gone);
      // After a 410 nothing is claimed on the strength of `enabled`, which another replica may have just changed.
      const sends = receiver.enabled && gone.length === 0 && room > 0;
      return { receiver, disabled, claimed: sends ? await claim(tx, this.webhookId, room) : [] };
    });
    this.unrecorded.splice(0, attempted.length);
    if (claimed.length < room) this.due = false;
    if (disabled) this.logger.warn({ msg: 'A webhook answered 410 and is disabled', webhook_id: this.webhookId });
    if (!receiver) return;

    for (const { body, ...lease } of claimed) {
      const sending: Promise<void> = this.poster.post(receiver, lease.id, body).then((attempt) => {
        this.inFlight.delete(sending);
        this.unrecorded.push({ ...lease, attempt });
        this.note(attempt);
      });
      this.inFlight.add(sending);
    }
  }

  private note(attempt: Attempt): void {
    const delivered = isDelivered(attempt);
    this.onAttempt(delivered);
    this.failuresInARow = delivered ? 0 : this.failuresInARow + 1;
    this.restsUntil = this.failuresInARow >= WINDOW ? performance.now() + REST_MS : 0;
    // The URL may hold a token, so the log names only the id.
    if (this.failuresInARow === 1) {
      const { status, error } = attempt;
      this.logger.warn({ msg: 'A webhook delivery failed', webhook_id: this.webhookId, status, error });
    }
  }
}
