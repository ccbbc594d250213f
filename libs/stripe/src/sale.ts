import { type Body, type Entry, isLedgerError, type LedgerClient } from './client';
import { shareUp, sum } from './money';
import { unbookable } from './outcome';
import { instantOf, plusMonths } from './periods';

export type TopUp = Body<'POST', '/v1/accounts/{account}/topups'>;
export type Labels = Readonly<Record<string, string>>;

/** Why an entry is written: the id of a refund, a dispute or a line, and what the entry must remember of it. */
export interface Cause {
  readonly id: string;
  readonly labels: Labels;
}

export interface Reversal {
  readonly labels: Labels;
  readonly credits: number;
  readonly worth: number;
}

const MAX_STEPS = 1000;

/**
 * All that has been written for one checkout, invoice or trial. Its first top-up has the sale's id as its `payment_id`,
 * and its other entries have it as `stripe_payment`. The entries' metadata is the only state that is kept, so its names
 * never change.
 */
export class Sale {
  /** Oldest first. */
  topUps: Entry[] = [];
  private adjustments: Entry[] = [];
  /** The top-ups that the ledger has said have nothing left to reverse. */
  private readonly exhausted = new Set<string>();

  /** It is empty until it is read. `account` is where to write if the ledger has nothing of it yet. */
  constructor(
    private readonly ledger: LedgerClient,
    readonly id: string,
    private account = '',
  ) {}

  /** The entries that carry its id. */
  get steps(): Entry[] {
    return [...this.topUps, ...this.adjustments].filter((entry) => this.owns(entry));
  }

  async read(): Promise<this> {
    const { entries } = this.ledger;
    const first = (await entries.topups({ payment_id: this.id }).all()).find(({ metadata }) => metadata.stripe_total);
    if (!first) return this;

    this.account = first.account_id;
    const list = (type: Entry['type']): Promise<Entry[]> =>
      entries.list(this.account, { type, from: first.occurred_at, order: 'asc', limit: 1000 }).all();
    // In this order, every reversal that is read has its top-up read too.
    this.adjustments = await list('adjustment');
    this.topUps = [first, ...(await list('topup')).filter((entry) => entry.id !== first.id && this.owns(entry))];
    return this;
  }

  /** Calls `takeStep`, which writes at most one entry, until it says that there was none to write. */
  async settle(takeStep: () => Promise<boolean>): Promise<void> {
    for (let steps = 0; steps < MAX_STEPS; steps++) {
      try {
        if (!(await takeStep())) return;
      } catch (error) {
        // Another delivery wrote this step first. Look again.
        if (!isLedgerError(error, 'idempotency_key_reused')) throw error;
        await this.read();
      }
    }
    throw unbookable(`${this.id} is not settled after ${MAX_STEPS} steps.`);
  }

  /** Credits whose end has passed end a month from now. */
  async topUp(terms: TopUp): Promise<true> {
    const body = { ...terms, metadata: { stripe_payment: this.id, ...terms.metadata } };
    const entry = await this.ledger.topUp(this.account, body, this.nextStep()).catch(async (error: unknown) => {
      const errors = isLedgerError(error, 'validation_failed') ? error.problem?.errors : undefined;
      if (!errors?.some(({ field }) => field === 'expires_at')) throw error;
      const expires_at = instantOf(plusMonths(await this.now(), 1));
      return this.ledger.topUp(this.account, { ...body, expires_at }, this.nextStep());
    });
    return this.add(this.topUps, entry);
  }

  /** A reversal cannot be undone, so credits come back as a new top-up, on the terms that the `original` has now. */
  async giveBack(original: Entry, credits: number, worth: number, cause: Cause): Promise<true> {
    for await (const grant of this.ledger.grants.list(this.account, { status: 'all', limit: 1000 })) {
      if (grant.id !== original.id) continue;
      return this.topUp({
        amount: credits,
        category: grant.category === 'subscription' ? grant.category : undefined,
        name: grant.name ?? undefined,
        starts_at: grant.starts_at ?? undefined,
        expires_at: grant.expires_at ?? undefined,
        only_for: grant.only_for ?? undefined,
        paid: grant.paid ? { ...grant.paid, amount: worth } : undefined,
        reason: `Given back by Stripe: ${cause.id}`,
        metadata: cause.labels,
      });
    }
    throw unbookable(`The top-up ${original.id} of ${this.id} has no grant.`);
  }

  /** Reverses up to `credits` of the first of these top-ups that has any left, and says whether one had. */
  async reverse(topUps: readonly Entry[], credits: number, cause: Cause): Promise<boolean> {
    const reason = `Taken back by Stripe: ${cause.id}`;
    const metadata = { stripe_payment: this.id, ...cause.labels };

    for (const { id: entry_id, delta: given } of topUps) {
      const left = given + sum(this.adjustmentsOf(entry_id), ({ delta }) => delta);
      if (left === 0 || this.exhausted.has(entry_id)) continue;
      // Credits that have expired cannot be reversed. With no delta, the ledger takes whatever is left.
      for (const delta of [-Math.min(credits, left), undefined]) {
        try {
          const entry = await this.ledger.adjust(this.account, { entry_id, delta, reason, metadata }, this.nextStep());
          return await this.add(this.adjustments, entry);
        } catch (error) {
          if (!isLedgerError(error, 'reversal_exceeds_topup')) throw error;
        }
      }
      this.exhausted.add(entry_id);
    }
    return false;
  }

  /** Without those that were made by hand. */
  reversalsOf(topUp: Entry): Reversal[] {
    let reversed = 0;
    return this.adjustmentsOf(topUp.id).flatMap((entry) => {
      const before = worthOf(topUp, reversed);
      reversed -= entry.delta;
      const reversal = { labels: entry.metadata, credits: -entry.delta, worth: worthOf(topUp, reversed) - before };
      return this.owns(entry) ? reversal : [];
    });
  }

  /**
   * A sale's steps are numbered by their idempotency keys. Of two deliveries that saw the same steps, only one can
   * write the next, so nothing is ever written on a view that is out of date.
   */
  private nextStep(): { idempotencyKey: string } {
    return { idempotencyKey: `stripe:${this.id}:${this.steps.length + 1}` };
  }

  private async add(entries: Entry[], entry: Entry): Promise<true> {
    // The replay of a step that was read means that an earlier one was missed, between the two lists.
    if (entries.some(({ id }) => id === entry.id)) await this.read();
    else entries.push(entry);
    return true;
  }

  private adjustmentsOf(topUp: string): Entry[] {
    return this.adjustments.filter(({ entry_id }) => entry_id === topUp);
  }

  private owns({ metadata }: Entry): boolean {
    return metadata.stripe_payment === this.id;
  }

  /** In seconds. A sandbox has a clock of its own. */
  private async now(): Promise<number> {
    try {
      return Date.parse((await this.ledger.request('GET', '/v1/sandbox/clock')).now) / 1000;
    } catch (error) {
      if (!isLedgerError(error, 'not_found')) throw error;
      return Date.now() / 1000;
    }
  }
}

/** The money that the ledger books for reversing this many of a top-up's credits. */
export function worthOf({ paid, delta }: Entry, credits: number): number {
  return shareUp(paid?.amount ?? 0, credits, delta);
}
