import type {
  AccountKind,
  Allocation,
  Credits,
  Draw,
  GrantCategory,
  Hold,
  Instant,
  LedgerEvent,
  Terms,
} from '@app/domain';
import type { ChangeLog } from '../changes/change-log';
import type { Archive } from '../storage/archive';
import type { Sorted } from './sorted';

export const MAX_AMOUNT = 10 ** 15;
export const MAX_BALANCE = Number.MAX_SAFE_INTEGER;
/** Sorts after every instant. */
export const NEVER = 'never';

/** The auditor's own record of one account. It is plain data, and each event changes it in place. */
export interface Book {
  /** Stands for the account in the archive's keys. */
  readonly number: number;
  readonly kind: AccountKind;
  /** Whether it has an event that the first release could not have written. That release's ways then no longer pass. */
  modern: boolean;
  terms: Terms;
  period: Period;
  balance: Credits;
  held: Credits;
  debt: Credits;
  /** Used and not yet charged, in 10^-12 of a credit. */
  fraction: bigint;
  readonly today: DayUse;
  /** Those with credits left, by id. */
  readonly grants: Map<string, Grant>;
  readonly lists: GrantLists;
  /** Those still open, by id. */
  readonly holds: Map<string, Hold>;
  /** The same, soonest to lapse first. */
  readonly lapsing: Sorted<Hold>;
  /** Oldest first. */
  readonly debts: Sorted<Debt>;
  /** By the id of the reversed grant, oldest first. */
  readonly shortfalls: Map<string, Shortfall[]>;
  /** Also those who have left. */
  members: Map<string, Member> | undefined;
  /** The latest version, past the first, that it has named of each plan and price. */
  versionsNamed: Map<string, number> | undefined;
  work: Work;
}

/** In burn order, and only those that have free credits, unless it says otherwise. */
export interface GrantLists {
  readonly free: Sorted<Grant>;
  /** Those that are no plan's and are still to end, soonest first. */
  readonly ending: Sorted<Grant>;
  /** Those whose credits came free after their end. */
  readonly ended: Sorted<Grant>;
  /** This period's plan grants, also those that are all pinned. */
  readonly plan: Sorted<Grant>;
  /** The plan grants of the period before. */
  readonly lastPlan: Sorted<Grant>;
  /** Those that have a shortfall, the latest reversal first. */
  readonly owing: Sorted<Grant>;
}

export interface Period {
  /** Goes up by one with each period. */
  readonly number: number;
  readonly anchor: Instant;
  readonly start: Instant;
  readonly end: Instant;
  planCredits: Credits;
  replenishments: number;
  /** How many more of the last period's plan credits may roll over. */
  room: Credits;
}

export interface DayUse {
  day: string;
  used: bigint;
}

export interface Grant {
  readonly id: string;
  readonly version: number;
  readonly category: GrantCategory;
  readonly priority: number;
  /** The number of the period in which it was opened. */
  readonly period: number;
  readonly end: Instant;
  readonly remaining: Credits;
  readonly held: Credits;
  /** The version of its latest shortfall, or 0. */
  readonly reversal: number;
}

export interface Debt {
  /** Of the event that ran it up. */
  readonly version: number;
  /** The consumption whose refund will go back to the grants that repay this. */
  readonly consumption?: string;
  /** Or the shortfall of the reversal that ran it up. */
  readonly shortfall?: Shortfall;
  owed: Credits;
}

/** What a reversed grant owes: the debt that has its version, if any is left, and these draws on other grants. */
export interface Shortfall {
  readonly version: number;
  readonly draws: Draw[];
  /** Their sum. */
  drawn: Credits;
}

export interface Member {
  active: boolean;
  allocation: Allocation;
  pending: Allocation | null;
  dailyLimit: Credits | null;
  /** The number of the period that `carried` and `used` are for. */
  period: number;
  carried: bigint;
  used: bigint;
  held: Credits;
  readonly today: DayUse;
}

/** One command, or one thing that fell due, with the events that it brings about. */
export interface Work {
  readonly recorded_at: Instant;
  readonly due_at: Instant | undefined;
  readonly actor: string;
  /** The balance before it. */
  readonly balance: Credits;
  /** Replenishments that await the spend which called for them. */
  replenished: number;
  /** What is left to do of a period's end. */
  ending: 'rollover' | 'expiry' | undefined;
  allotment: Allotment | undefined;
  /** A refund's own grant, which must now cancel its consumption's debt. */
  cancelling: { readonly draw: Draw; readonly debt: Debt } | undefined;
  signalled: 'low' | 'depleted' | undefined;
}

/** A plan top-up that may follow. Only the change log can say whether one must. */
export interface Allotment {
  readonly occasion: 'joining' | 'refill';
  /** The plan's version, where an earlier event has named it. */
  readonly version?: number;
  /** The amount, where an earlier event has named it. */
  readonly amount?: Credits;
  /** Only the plan changed, as it also does just before a period is ended early, whose refill then stands in for this. */
  readonly mayRestart?: boolean;
}

/** What the rules may look up beyond one account's book. */
export interface Sources {
  /** Without it, plans, prices and actors are taken on trust. */
  readonly log: ChangeLog | undefined;
  readonly archive: Archive;
  /** A breach unless the account is a user's. If it is not open yet, that is found out later. */
  expectUser(accountId: string): void;
  /** A breach for this reason unless the ledger is a sandbox. Of a file, that may be found out later. */
  expectSandbox(reason: string): void;
}

export function workOn({ recorded_at, data }: LedgerEvent, balance: Credits, due_at?: Instant): Work {
  return {
    recorded_at,
    due_at,
    actor: data.actor,
    balance,
    replenished: 0,
    ending: undefined,
    allotment: undefined,
    cancelling: undefined,
    signalled: undefined,
  };
}

/** When the work in hand takes effect. */
export function momentOf({ work }: Book): Instant {
  return work.due_at ?? work.recorded_at;
}

export function sum(parts: readonly { readonly amount: Credits }[]): Credits {
  let total = 0;
  for (const { amount } of parts) total += amount;
  return total;
}
