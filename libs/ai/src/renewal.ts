import { type Hold, isLedgerError, type LedgerClient } from '../../client/src';
import type { Settings } from './options';
import type { Tally, Totals } from './tally';

/** A call that is over sooner costs the ledger only its hold and its capture. */
export const FIRST_RENEWAL_MS = 2000;
const LONGEST_WAIT_MS = 15_000;

/** Keeps a hold ready to bill its call, should this process die: what was used so far, room for it, and a later end. */
export class Renewal {
  private readonly started = Date.now();
  private readonly placedAt: number;
  private covered: Totals;
  /** The `so_far` that the ledger has, as JSON. */
  private stored: string | undefined;
  private closed = false;
  private failed = false;

  constructor(
    private readonly ledger: LedgerClient,
    private readonly settings: Settings,
    private readonly price: string,
    public hold: Hold,
    private readonly tally: Tally,
  ) {
    this.placedAt = Date.parse(hold.created_at);
    this.covered = tally.most;
  }

  get elapsed(): number {
    return Date.now() - this.started;
  }

  /** Each renewal is an event in the journal, so they thin out as the call goes on. */
  get wait(): number {
    const longest = Math.min(LONGEST_WAIT_MS, this.settings.holdMs / 3);
    return this.failed ? FIRST_RENEWAL_MS : Math.max(FIRST_RENEWAL_MS, Math.min(this.elapsed, longest));
  }

  /** Whether the ledger has all that is known of the call, or can no longer be told. */
  get isCurrent(): boolean {
    return this.closed || this.stored === JSON.stringify(this.tally.counts());
  }

  /** Never throws: the next renewal tries again, and the capture does not depend on any. */
  async renew({ accepted }: { accepted: boolean }): Promise<void> {
    const { account, holdMs } = this.settings;
    // By the ledger's clock, which may differ from this machine's.
    const now = this.placedAt + this.elapsed;
    const left = Date.parse(this.hold.expires_at) - now;
    this.closed ||= left <= 0;
    const endsSoon = left < Math.max(holdMs / 2, 2 * this.wait);
    if (this.closed || (!endsSoon && (!accepted || this.isCurrent))) return;

    const so_far = accepted ? this.tally.counts() : undefined;
    try {
      if (so_far) await this.grow(so_far);
      const expires_at = new Date(now + holdMs).toISOString();
      this.hold = await this.ledger.holds.update(account, this.hold.id, { so_far, expires_at });
      [this.stored, this.failed] = [JSON.stringify(so_far), false];
    } catch (error) {
      [this.closed, this.failed] = [isLedgerError(error, 'hold_closed'), true];
    }
  }

  /** A `so_far` is cut to the hold's amount, so a call that outruns its estimate needs a larger hold. */
  private async grow(used: Totals): Promise<void> {
    const { input_tokens, output_tokens } = this.covered;
    if (used.input_tokens <= input_tokens && used.output_tokens <= output_tokens) return;
    const { account, member } = this.settings;
    const wanted = { ...used, output_tokens: Math.max(output_tokens, 2 * used.output_tokens) };
    try {
      const { cost } = await this.ledger.quote(account, { ...wanted, price: this.price, member });
      const amount = Math.ceil(Number(cost));
      if (amount > this.hold.amount) this.hold = await this.ledger.holds.update(account, this.hold.id, { amount });
      this.covered = wanted;
    } catch (error) {
      // The account may have no more. What it has reserved can still be billed.
      if (!isLedgerError(error)) throw error;
    }
  }
}
