import type { Credits, Instant } from '@app/domain';
import { type Change, CHANGE_TYPES, type ChangesHead, hashOf, NO_CHANGES } from '@app/journal';
import { Fault, shown } from '../fault';
import { MINUTE } from '../time';
import { isInstant, isNames, isObject, isPercent, isText, isWhole } from '../values';

/** The configured admin key is in no log, and has this id in every ledger. */
export const ADMIN = '00000000-0000-4000-8000-000000000001';

const SYSTEM = 'system';

export interface LoggedKey {
  readonly scopes: readonly string[];
  readonly account_id: string | null;
  readonly member_id: string | null;
  revoked: boolean;
}

export interface Version {
  readonly set_at: Instant;
  /** The number of the change that set it. */
  readonly change: number;
}

export interface LoggedPlan extends Version {
  readonly monthly_credits: Credits;
  readonly weekly_credits: Credits;
  readonly daily_credits: Credits;
  readonly rollover_limit: Credits;
  readonly only_for: readonly string[] | undefined;
}

export type Rates = Readonly<Record<string, { readonly credits: number; readonly per?: number }>>;

export interface LoggedPrice extends Version {
  readonly rates: Rates;
  readonly tiers: readonly { readonly above_input_tokens: number; readonly rates: Rates }[];
  readonly markup_percent: string | null;
}

type Data = Readonly<Record<string, unknown>>;

/** The change log so far: checked a change at a time, and kept as the keys, plans and prices that events may name. */
export class ChangeLog {
  head = NO_CHANGES;
  readonly keys = new Map<string, LoggedKey>();
  /** Version 1 first. */
  readonly plans = new Map<string, LoggedPlan[]>();
  readonly prices = new Map<string, LoggedPrice[]>();
  /**
   * A sandbox's clock can be set back until its first account is opened, so a change from before then may have any
   * time. The books show that this opening came after the one change and before the other. `surelyAfter` leaves out
   * what a later jump of the clock would explain as well.
   */
  readonly firstOpening = { after: 0, surelyAfter: 0, before: Infinity };
  /** When each change was recorded, the first one first. */
  readonly times: Instant[] = [];
  /** The number of the first change that is dated before the one that it follows, or over a minute after it. */
  firstJump = Infinity;
  /** An upgrade starts the log with what exists, as `system`. That ends with the first change by a key. */
  private upgrading = true;

  /** `kept` is a point that the log must pass through. */
  constructor(private readonly kept?: ChangesHead) {
    this.compareWithKept();
  }

  /** Throws a `Fault` unless the change is intact, follows the last, and was made by someone who could. */
  add(change: Change): void {
    const number = this.head.number + 1;
    const reason = this.chainFault(change) ?? this.actorFault(change) ?? this.take(change, change.data as Data);
    if (reason) throw new Fault({ change: number }, reason);
    this.upgrading &&= change.actor === SYSTEM;
    const step = Date.parse(change.recorded_at) - Date.parse(this.times.at(-1) ?? change.recorded_at);
    if (step < 0 || step > MINUTE) this.firstJump = Math.min(this.firstJump, number);
    this.times.push(change.recorded_at);
    this.head = { number, hash: change.hash };
    this.compareWithKept();
  }

  finish(): this {
    if (!this.kept || this.kept.number <= this.head.number) return this;
    throw new Fault(
      { change: this.head.number + 1 },
      `it is missing: the change log ends at ${this.head.number}, short of the checkpoint at ${this.kept.number}, so its tail was cut`,
    );
  }

  private chainFault({ hash, ...content }: Change): string | undefined {
    const { number, type, recorded_at, data, previous_hash } = content;
    if (number !== this.head.number + 1) return `it is missing: the next in the change log is ${shown(number)}`;
    if (hashOf(content) !== hash) return 'its hash does not match its content, so the change was altered';
    if (previous_hash !== (number === 1 ? null : this.head.hash)) {
      return 'its previous_hash is not the hash of the change before it, so the chain is broken';
    }
    if (!CHANGE_TYPES.includes(type)) return `its type ${shown(type)} is unknown`;
    return isInstant(recorded_at) && isObject(data) ? undefined : 'its recorded_at or its data is malformed';
  }

  private actorFault({ actor, type }: Change): string | undefined {
    // The ledger itself switches off a webhook whose receiver is gone.
    const bySystem = this.upgrading || type === 'webhook_changed';
    const allowed = actor === SYSTEM ? bySystem : actor === ADMIN || this.keys.get(actor)?.scopes.includes('admin');
    return allowed ? undefined : `its actor ${shown(actor)} is not a key with the scope admin`;
  }

  private take({ number: change, type, recorded_at: set_at }: Change, data: Data): string | undefined {
    switch (type) {
      case 'plan_set': {
        const { code, version } = data;
        const plan = planIn(data);
        if (!isText(code) || !plan) return 'its plan is malformed';
        return addVersion(this.plans, code, version, { ...plan, set_at, change });
      }
      case 'price_set': {
        const { name, version } = data;
        const price = priceIn(data);
        if (!isText(name) || !price) return 'its price is malformed';
        return addVersion(this.prices, name, version, { ...price, set_at, change });
      }
      case 'key_created': {
        const { id, scopes, account_id = null, member_id = null } = data;
        if (!isText(id) || !Array.isArray(scopes)) return 'its key is malformed';
        if (id === ADMIN || id === SYSTEM || this.keys.has(id)) return `it creates the key ${shown(id)} a second time`;
        this.keys.set(id, { scopes, account_id, member_id, revoked: false } as LoggedKey);
        return undefined;
      }
      case 'key_revoked': {
        const key = this.keys.get(data.id as string);
        if (key?.revoked !== false) return `it revokes ${shown(data.id)}, which is not a key in use`;
        if (!isInstant(data.revoked_at)) return 'its revoked_at is malformed';
        key.revoked = true;
        return undefined;
      }
      default:
        return undefined;
    }
  }

  private compareWithKept(): void {
    const { kept, head } = this;
    if (kept?.number !== head.number || kept.hash === head.hash) return;
    throw new Fault(
      { change: head.number },
      `the hash here is ${head.hash}, not the checkpoint's, so this change or an earlier one was rewritten`,
    );
  }
}

function addVersion<T>(all: Map<string, T[]>, name: string, version: unknown, terms: T): string | undefined {
  const versions = all.get(name) ?? [];
  all.set(name, versions);
  const due = versions.push(terms);
  return version === due ? undefined : `it sets version ${shown(version)} of ${shown(name)} where ${due} is due`;
}

/** Earlier releases logged fewer of a plan's terms, and of a price's. */
function planIn(data: Data): Omit<LoggedPlan, keyof Version> | undefined {
  const { monthly_credits, weekly_credits = 0, daily_credits = 0, rollover_limit } = data;
  const only_for = data.only_for ?? undefined;
  if (!isWhole(monthly_credits) || !isWhole(weekly_credits) || !isWhole(daily_credits)) return undefined;
  if (!isWhole(rollover_limit) || (only_for !== undefined && !isNames(only_for))) return undefined;
  return { monthly_credits, weekly_credits, daily_credits, rollover_limit, only_for };
}

function priceIn(data: Data): Omit<LoggedPrice, keyof Version> | undefined {
  const { rates, markup_percent = null } = data;
  const tiers = data.tiers ?? [];
  const isTier = (tier: unknown): tier is LoggedPrice['tiers'][number] =>
    isObject(tier) && isWhole(tier.above_input_tokens) && isRates(tier.rates);
  if (!isRates(rates) || !Array.isArray(tiers) || tiers.length > 5 || !tiers.every(isTier)) return undefined;
  return markup_percent === null || isPercent(markup_percent, 10_000) ? { rates, tiers, markup_percent } : undefined;
}

function isRates(rates: unknown): rates is Rates {
  const isRate = (rate: unknown): boolean =>
    isObject(rate) && isWhole(rate.credits) && (rate.per === undefined || isWhole(rate.per, 1));
  return isObject(rates) && Object.values(rates).every(isRate);
}
