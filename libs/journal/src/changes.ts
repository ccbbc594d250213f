import { CLOCK, type Sql } from '@app/database';
import type { Instant } from '@app/domain';
import { hashOf } from './canonical';

export const CHANGE_TYPES = [
  'plan_set',
  'price_set',
  'key_created',
  'key_revoked',
  'webhook_created',
  'webhook_changed',
  'webhook_deleted',
] as const;

export type ChangeType = (typeof CHANGE_TYPES)[number];

/** A line of the change log, which says who changed what lies outside the journal. */
export interface Change {
  readonly number: number;
  readonly type: ChangeType;
  readonly recorded_at: Instant;
  readonly actor: string;
  /** Auditors read it and it is never erased, so it holds no secret, and of a URL only the origin. */
  readonly data: object;
  readonly previous_hash: string | null;
  readonly hash: string;
}

/** The last change. Its hash covers every change before it. */
export interface ChangesHead {
  readonly number: number;
  readonly hash: string;
}

export const NO_CHANGES: ChangesHead = { number: 0, hash: '00'.repeat(32) };

export interface ChangeFilter {
  /** The last number wanted. */
  readonly until?: number;
  readonly type?: ChangeType;
  /** A plan's code, a price's name, or the id of a key or a webhook. */
  readonly subject?: string;
  readonly order?: 'asc' | 'desc';
}

/** Lets one change through at a time, until the transaction ends. Call it early to number a version under it too. */
export async function lockChanges(tx: Sql): Promise<void> {
  await tx.query(`SELECT pg_advisory_xact_lock(hashtextextended('credit-ledger changes', 0))`);
}

/**
 * Appends to the change log. `tx` is the transaction that makes the change, so both are kept or neither. `at` is for a
 * change that has already read the clock, and takes effect by that reading.
 */
export async function recordChange(
  tx: Sql,
  type: ChangeType,
  actor: string,
  data: object,
  at?: Instant,
): Promise<void> {
  await lockChanges(tx);
  const last = await readChangesHead(tx);
  const [clock] = await tx.query<{ now: Instant }>(`SELECT now FROM ${CLOCK}`);
  const previous_hash = last.number === 0 ? null : last.hash;
  const change = { number: last.number + 1, type, recorded_at: at ?? clock?.now, actor, data, previous_hash };
  await tx.query(
    `INSERT INTO changes (number, type, recorded_at, actor, data, previous_hash, hash)
     VALUES ($1, $2, $3, $4, $5, decode($6, 'hex'), decode($7, 'hex'))`,
    [change.number, type, change.recorded_at, actor, JSON.stringify(data), previous_hash, hashOf(change)],
  );
}

export function readChanges(sql: Sql, after: number, limit: number, filter: ChangeFilter = {}): Promise<Change[]> {
  return sql.query<Change>(
    `SELECT number, type, recorded_at, actor, data,
       previous_hash, hash
     FROM changes
     WHERE number > $1 AND ($3::bigint IS NULL OR number <= $3) AND ($4::text IS NULL OR type = $4)
       AND ($5::text IS NULL OR coalesce(data ->> 'id', data ->> 'code', data ->> 'name') = $5)
     ORDER BY number ${filter.order === 'desc' ? 'DESC' : 'ASC'} LIMIT $2`,
    [after, limit, filter.until, filter.type, filter.subject],
  );
}

export async function readChangesHead(sql: Sql): Promise<ChangesHead> {
  const [last] = await sql.query<ChangesHead>(`SELECT number, hash FROM changes ORDER BY number DESC LIMIT 1`);
  return last ?? NO_CHANGES;
}
