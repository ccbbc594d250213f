// The naive ledger shares no code with the real one. It keeps lists of everything and finds each figure by scanning.
import type { Outcome } from './outcomes';

/** An id that the service makes up. Its value is learnt from the first answer that shows it. */
export class Id {
  value?: string;
}

/** A request's JSON body. */
export type Body = Record<string, any>;

export type EntryType = 'topup' | 'consume' | 'refund' | 'adjustment' | 'expiry';

export interface Grant {
  id: Id;
  category: string;
  amount: bigint;
  remaining: bigint;
  priority: number;
  /** Infinity for never. */
  expiresAt: number;
  createdAt: number;
  ended: boolean;
}

/** Some credits of one grant. */
export interface Part {
  grant: Grant;
  amount: bigint;
}

export interface Entry {
  id: Id;
  sequence: number;
  type: EntryType;
  delta: bigint;
  balanceAfter: bigint;
  occurredAt: number;
  /** When it moved the balance. The service may record what was due later than that. */
  effectiveAt: number;
  actor: Id | 'system';
  key: string | null;
  /** The fields of its command, as the API shows them. */
  fields: Body;
  /** For a consumption: what grants paid, in the order drawn. The rest was debt. */
  draws: Part[];
  /** For a refund. */
  consumption?: Entry;
}

export interface Hold {
  id: Id;
  memberId: string | null;
  amount: bigint;
  status: 'open' | 'captured' | 'released' | 'expired';
  expiresAt: number;
  createdAt: number;
  pins: Part[];
}

export interface Allocation {
  monthly_limit: number | null;
  rollover_enabled: boolean;
}

export interface Member {
  id: string;
  active: boolean;
  allocation: Allocation;
  pending: Allocation | null;
  carried: bigint;
}

export interface Plan {
  monthly_credits: number;
  rollover_limit: number;
  is_pro: boolean;
}

export interface Terms {
  plan: string | null;
  overdraft_limit: number;
  auto_replenish: { threshold: number; amount: number; max_per_period?: number } | null;
}

export interface Answer {
  status: number;
  body?: Body;
  replayed?: boolean;
}

export interface Account {
  world: World;
  id: string;
  externalId: string;
  name: string | null;
  kind: 'user' | 'organization';
  anchor: number;
  period: { start: number; end: number };
  terms: Terms;
  debt: bigint;
  entries: Entry[];
  grants: Grant[];
  holds: Hold[];
  members: Member[];
  remembered: { key: string; command: unknown; answer: Answer }[];
}

export interface World {
  now: number;
  /** The key that sends every command. */
  caller: Id;
  plans: Record<string, Plan>;
  accounts: Account[];
  reached: Set<Outcome>;
}

export function refusal(status: number, code: string, figures: Body = {}): Answer {
  return { status, body: { status, code, ...figures } };
}
