import { type Hold, InsufficientCreditsError, type LedgerClient, newIdempotencyKey } from '../../client/src';
import type { Details, Settings } from './options';
import { FIRST_RENEWAL_MS, Renewal } from './renewal';
import { capture, consume, release } from './settle';
import { type Call, type Ending, Tally } from './tally';

/** How long a provider's error waits for the release, so that an SDK's retry finds the credits free. */
const RELEASE_WAIT_MS = 1000;

/** One call to a model, from its hold to its capture. */
export class MeteredCall {
  readonly tally: Tally;
  private readonly price: string;
  private readonly details: Details & { model: string };
  /** Undefined for a free model's call on an account with nothing to hold. */
  private renewal: Renewal | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private state: 'sent' | 'accepted' | 'ended' = 'sent';
  private isStalled = false;
  private isRenewing = false;
  /** Resolves the promise that `waitUntil` has. Undefined while nothing is left to tell the ledger. */
  private settled: (() => void) | undefined;

  private constructor(
    private readonly ledger: LedgerClient,
    private readonly settings: Settings,
    call: Call,
  ) {
    this.tally = new Tally(call, settings);
    this.price = settings.priceOf(call.model);
    this.details = { ...settings.details, provider: settings.details.provider ?? call.provider, model: call.model };
  }

  /** Holds the most that the call is likely to cost. If this throws, the provider must not be called. */
  static async start(
    ledger: LedgerClient,
    settings: Settings,
    call: Call,
    signal: AbortSignal | null | undefined,
  ): Promise<MeteredCall> {
    signal?.throwIfAborted();
    const metered = new MeteredCall(ledger, settings, call);
    metered.begin();
    let abort = (_event: unknown): void => undefined;
    const aborted = new Promise((resolve) => (abort = resolve));
    signal?.addEventListener('abort', abort);
    // The request outlives an abort, because only its answer names the hold that must then be released.
    const reserving = metered.reserve();
    try {
      await Promise.race([reserving, aborted]);
      signal?.throwIfAborted();
      return metered;
    } catch (error) {
      const giveUp = (): Promise<void> => metered.settle(() => metered.release());
      void reserving.then(giveUp, giveUp);
      throw error;
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }

  /** The provider has taken the call on. A stream that kept its caller waiting is made billable before its first part. */
  accepted({ streamed }: { streamed: boolean }): void {
    this.state = 'accepted';
    if (streamed && this.renewal && this.renewal.elapsed >= FIRST_RENEWAL_MS) this.renewIn(0);
  }

  /** The provider refused the call, or could not be reached. */
  async refused(): Promise<void> {
    let timer;
    const patience = new Promise((resolve) => (timer = setTimeout(resolve, RELEASE_WAIT_MS)));
    await Promise.race([this.settle(() => this.release()), patience]);
    clearTimeout(timer);
  }

  stalled(isStalled: boolean): void {
    this.isStalled = isStalled;
    if (isStalled || this.settled || this.state === 'ended') return;
    this.begin();
    this.renewIn(0);
  }

  end(ending: Ending): void {
    void this.settle(() => (this.tally.isFree(ending) ? this.release() : this.charge()));
  }

  private begin(): void {
    this.settings.waitUntil(new Promise((resolve) => (this.settled = resolve)));
  }

  private async reserve(): Promise<void> {
    const { ledger, settings, price, tally } = this;
    const terms = { ...this.details, ...tally.most, price, member: settings.member };
    let hold: Hold;
    try {
      hold = await ledger.holds.create(settings.account, terms);
    } catch (error) {
      if (!(error instanceof InsufficientCreditsError)) throw error;
      // A hold is at least 1 credit, which a free model must not need.
      const quote = await ledger.quote(settings.account, terms).catch(() => undefined);
      if (quote?.allowed && quote.cost === '0') return;
      throw error;
    }
    this.renewal = new Renewal(ledger, settings, price, hold, tally);
    this.renewIn(FIRST_RENEWAL_MS);
  }

  private renewIn(milliseconds: number): void {
    clearTimeout(this.timer);
    if (this.state !== 'ended') this.timer = setTimeout(() => void this.renew(), milliseconds);
  }

  private async renew(): Promise<void> {
    const { renewal } = this;
    if (!renewal || this.isRenewing) return;
    this.isRenewing = true;
    await renewal.renew({ accepted: this.state === 'accepted' });
    this.isRenewing = false;
    // A caller who has stopped reading may never come back. The lapse then bills it, and a late end bills the rest.
    if (this.state === 'accepted' && this.isStalled && renewal.isCurrent) this.rest();
    else this.renewIn(renewal.wait);
  }

  private async settle(tellLedger: () => Promise<void>): Promise<void> {
    if (this.state === 'ended') return;
    this.state = 'ended';
    clearTimeout(this.timer);
    if (!this.settled) this.begin();
    await tellLedger().catch(this.settings.report);
    this.rest();
  }

  private rest(): void {
    this.settled?.();
    this.settled = undefined;
  }

  private async release(): Promise<void> {
    if (this.renewal) await release(this.ledger, this.settings, this.renewal.hold.id);
  }

  private charge(): Promise<void> {
    const { ledger, settings, tally, price } = this;
    const usage = { ...this.details, ...tally.counts(), price, ...(tally.estimated && { estimated: true }) };
    const idempotencyKey = newIdempotencyKey();
    if (!this.renewal) return consume(ledger, settings, usage, idempotencyKey);
    const { id: holdId, member_id: member, amount } = this.renewal.hold;
    return capture(ledger, settings, { account: settings.account, holdId, member, usage, idempotencyKey }, amount);
  }
}
