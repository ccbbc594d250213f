import type { Credits, Draw, EventOf, GrantTerms, Instant } from '@app/domain';
import { shown } from '../fault';
import type { Book, Sources } from './book';
import { breach } from './breach';

// What an event of years later may name, and is therefore kept in the archive and not in the book.

export interface Consumption {
  readonly version: number;
  /** When it took effect. */
  readonly at: Instant;
  readonly period: number;
  readonly member_id: string | undefined;
  refundable: Credits;
  /** What it drew and then what repaid its debt, less what refunds have returned. */
  drawn: Credits;
  /** The last page of those draws. */
  draws: Draw[];
  earlierPages: number;
}

export interface GrantRecord {
  terms: GrantTerms;
  readonly period: number;
  readonly isTopup: boolean;
  expired: Credits;
  reversed: Credits;
  /** For a plan's top-up: how many moves came before it, and its trail as of its last reversal. */
  readonly movesBefore?: number;
  trail?: Trail;
}

/** Plan credits that left their grants at one time, oldest first. So many were `lost`, and the rest went `into` a grant. */
export interface PlanMove {
  readonly taken: readonly (readonly [grant_id: string, amount: Credits])[];
  readonly lost: Credits;
  readonly into: string | undefined;
  /** The top-up whose reversal drew them. They then stay in their grants, as spent credits do. */
  readonly reversed?: string;
}

/** Credits that lie together in a grant, and the grant where the trail first saw them. */
export interface Stretch {
  readonly origin: string;
  readonly amount: Credits;
}

/** What the moves before the one numbered `next` did to a plan top-up's credits. */
export interface Trail {
  next: number;
  /** The credits, oldest first, that have not moved on from its own grant, or from a later rollover's. */
  readonly places: Record<string, Stretch[]>;
  expired: Credits;
  /** Those that rolled over, and have neither expired nor been reversed since. */
  rolled: Credits;
}

/** A hold's price, and what its capture inherits. */
export type HoldRecord = Partial<EventOf<'hold_placed'>['data']>;

interface Records {
  consumption: Consumption;
  /** An earlier page of a consumption's. */
  draws: Draw[];
  grant: GrantRecord;
  hold: HoldRecord;
  move: PlanMove;
  /** When the period with this number was ended early. */
  restart: Instant;
}

export function recall<Kind extends keyof Records>(
  book: Book,
  { archive }: Sources,
  kind: Kind,
  id: string | number,
): Records[Kind] | undefined {
  const text = archive.get(`${book.number} ${kind} ${id}`);
  return text === undefined ? undefined : (JSON.parse(text) as Records[Kind]);
}

/** Says whether the record is new. */
export function keep<Kind extends keyof Records>(
  book: Book,
  { archive }: Sources,
  kind: Kind,
  id: string | number,
  record: Records[Kind],
): boolean {
  return archive.set(`${book.number} ${kind} ${id}`, JSON.stringify(record));
}

export function recallGrant(book: Book, sources: Sources, id: string): GrantRecord {
  return recall(book, sources, 'grant', id) ?? breach(`it names the grant ${shown(id)}, which the account never had`);
}

/** For a value that an account may use only once within `scope`. */
export function claim(book: Book, { archive }: Sources, field: string, scope: string, value?: string): void {
  if (value === undefined || archive.set(`${book.number} ${field} ${scope} ${value}`, '')) return;
  breach(`its ${field} ${shown(value)} is that of an earlier event`);
}
