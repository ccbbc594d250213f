import { postingsFor } from '@app/domain';
import { hashOf } from '@app/journal';
import { v7 } from 'uuid';

export const ADMIN = '00000000-0000-4000-8000-000000000001';

const OTHER_SIDE: any = { consume: 'consumed', refund: 'refunded', adjustment: 'reversed', expiry: 'expired' };
const TERMS = { status: 'active', plan: null, overdraft_limit: 0, low_balance_threshold: null, auto_replenish: null };

/** Writes one account's events as it is told to, with their hashes, postings and balances. It knows no rule. */
export class History {
  readonly events: any[] = [];
  now = '2001-01-01T00:00:00.000Z';
  balance = 0;
  terms: object;
  private sequence = 0;
  private readonly id = v7();

  /** A sandbox's ids have the real time, and so differ from its clock. */
  constructor(
    terms: object = {},
    private readonly ledger: 'sandbox' | 'real' = 'sandbox',
  ) {
    this.terms = { ...TERMS, ...terms };
    this.add('account_opened', { kind: 'organization', external_id: null, period_anchor: this.now, terms: this.terms });
  }

  add(type: string, fields: any): any {
    const data = { schema: 1, actor: ADMIN, ...fields };
    if ('delta' in data) {
      data.postings = postingsFor(this.id, OTHER_SIDE[type] ?? `issued:${data.category}`, data.delta);
      data.occurred_at = data.due_at ?? this.now;
      data.sequence = ++this.sequence;
      data.balance_after = this.balance += data.delta;
    }
    const id = v7(this.ledger === 'real' ? { msecs: Date.parse(this.now) } : {});
    const [version, previous_hash] = [this.events.length + 1, this.events.at(-1)?.hash ?? null];
    const event = { account_id: this.id, version, id, type, recorded_at: this.now, data, previous_hash };
    this.events.push({ position: version, ...event, hash: hashOf(event) });
    return event;
  }

  /** An event that the ledger writes itself. */
  own(type: string, fields: object): any {
    return this.add(type, { actor: 'system', ...fields });
  }

  /** Gives the grant as a return shows it. */
  topUp(amount: number, { expires_at, paid }: { expires_at?: string; paid?: object } = {}): any {
    const terms = { category: 'purchased', priority: 50 };
    const { id, version } = this.add('topup', { ...terms, schema: paid ? 2 : 1, delta: amount, expires_at, paid });
    return { id, version, ...terms, amount, expires_at: expires_at ?? null, created_at: this.now, paid: paid ?? null };
  }

  /** Gives the hold as its release shows it. */
  hold(amount: number, pins: object[], expires_at: string): any {
    const terms = { amount, member_id: null, pins, expires_at };
    const { id, version } = this.add('hold_placed', terms);
    return { id, version, ...terms, placed_by: ADMIN, created_at: this.now };
  }

  refund({ id, version, recorded_at }: any, delta: number, returns: object[]): any {
    return this.add('refund', { entry_id: id, consumed_version: version, consumed_at: recorded_at, delta, returns });
  }
}
