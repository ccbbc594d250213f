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

/** In the order in which they end at one instant. */
export const CYCLES = ['weekly', 'daily'] as const;
export type CycleName = (typeof CYCLES)[number];

/** The auditor's own record of one account. It is plain data, and each event changes it in place. */
export interface Book {
  /** Stands for the account in the archive's keys. */
  readonly number: number;
  readonly kind: AccountKind;
  /** Whether it has an event that the first release could not have written. That release's ways then no longer pass. */
  modern: boolean;
  /** The highest of its events. */
  schema: number;
  terms: Terms;
  /** All that was due up to this instant has been written. */
  passed: Instant;
  period: Period;
  /** Once a plan has given daily, weekly or restricted credits. */
  cycles: Readonly<Record<CycleName, Cycle>> | undefined;
  /** The restriction of its plan as last read, which all that plans gave it has. */
  onlyFor: readonly string[] | undefined;
  /** How many times plan credits have rolled over or expired. */
  planMoves: number;
  balance: Credits;
  held: Credits;
  debt: Credits;
  /** The credits of grants that have not started. */
  scheduled: Credits;
  /** The free credits of restricted grants that have, in all and under each name in an `only_for`. */
  restricted: Credits;
  restrictions: Map<string, Restriction> | undefined;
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
  /** Those that have started, and any spend may take. */
  readonly free: Sorted<Grant>;
  /** The others that have started. */
  readonly restricted: Sorted<Grant>;
  /** Those that have not, soonest first. */
  readonly starting: Sorted<Grant>;
  /** Those that are no plan's and are still to end, soonest first. */
  readonly ending: Sorted<Grant>;
  /** Those whose credits came free after their end. */
  readonly ended: Sorted<Grant>;
  /** All that plans gave, and those of this period, this week and this day. Also those that are all pinned. */
  readonly allotted: Sorted<Grant>;
  readonly plan: Sorted<Grant>;
  readonly weekly: Sorted<Grant>;
  readonly daily: Sorted<Grant>;
  /** The plan grants of the period before. */
  readonly lastPlan: Sorted<Grant>;
  /** Those that have a shortfall, the latest reversal first. */
  readonly owing: Sorted<Grant>;
}

export interface Restriction {
  readonly grants: Sorted<Grant>;
  free: Credits;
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

/** A day's credits, or a week's. */
export interface Cycle {
  /** Goes up by one with each end that leaves an event. */
  number: number;
  end: Instant;
  /** What the plan gives, and the most that this has been today. */
  size: Credits;
  most: Credits;
  /** Whether anything was taken from today's grants. */
  spent: boolean;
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
  /** The number of the period in which it was opened, or of the day or the week. */
  readonly period: number;
  /** Only until it has started. */
  readonly start: Instant | undefined;
  readonly only_for: readonly string[] | undefined;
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
  /** The balance before it, and how much of that had not started. */
  readonly balance: Credits;
  readonly scheduled: Credits;
  /** Replenishments that await the spend which called for them. */
  replenished: number;
  /** The pending plan has applied, and the period's end must follow. */
  endsPeriod: boolean;
  /** What the end of a period, a week or a day did not carry, and must expire. */
  unused: readonly Draw[];
  allotment: Allotment | undefined;
  /** The weekly and daily top-ups that are still to come, in order. */
  readonly lacking: { readonly category: CycleName; readonly amount: Credits }[];
  /** The alerts that are still to come, the next one last. */
  readonly alerts: { readonly type: 'grant_used' | 'member_used' | 'grant_expiring'; readonly data: Fields }[];
  /** The holds that closing the account is still to end, the next one last, and whether it has got to releasing them. */
  closing: { readonly holds: Hold[]; releasing: boolean } | undefined;
  /** A refund's own grant, which must now cancel its consumption's debt. */
  cancelling: { readonly draw: Draw; readonly debt: Debt } | undefined;
  signalled: 'low' | 'depleted' | undefined;
}

type Fields = Readonly<Record<string, unknown>>;

/** A reading of the plan and a plan top-up, which may follow. Only the change log can say whether they must. */
export interface Allotment {
  readonly occasion: 'joining' | 'refill';
  /** The plan's version, where an earlier event has named it. */
  readonly version?: number;
  /** The amount, where an earlier event has named it. */
  readonly amount?: Credits;
  /** Only the plan changed, as it also does just before a period is ended early, whose refill then stands in for this. */
  readonly mayRestart?: boolean;
  /** The reading has been written. */
  readonly isRead?: boolean;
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

export function workOn(
  { recorded_at, data }: LedgerEvent,
  { balance, scheduled }: Pick<Book, 'balance' | 'scheduled'>,
  due_at?: Instant,
): Work {
  return {
    recorded_at,
    due_at,
    actor: data.actor,
    balance,
    scheduled,
    replenished: 0,
    endsPeriod: false,
    unused: [],
    allotment: undefined,
    lacking: [],
    alerts: [],
    closing: undefined,
    cancelling: undefined,
    signalled: undefined,
  };
}

/** When the work in hand takes effect. */
export function momentOf({ work }: Book): Instant {
  return work.due_at ?? work.recorded_at;
}

export function isCycle(category: string): category is CycleName {
  return category === 'daily' || category === 'weekly';
}

/** Whether it is plans that give grants of this category. */
export function isAllotted(category: string): boolean {
  return category === 'plan' || isCycle(category);
}

export function sum(parts: readonly { readonly amount: Credits }[]): Credits {
  let total = 0;
  for (const { amount } of parts) total += amount;
  return total;
}
