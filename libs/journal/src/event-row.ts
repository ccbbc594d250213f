import { type Instant, type LedgerEvent, type Movement, type Stamp, transfer } from '@app/domain';
import type { ChainedEvent } from './hash';

/** A row of `events`, as `SELECT events.*` gives it. */
export interface EventRow {
  readonly account_id: string;
  readonly id: string;
  readonly version: number;
  readonly recorded_at: Instant;
  readonly due_at: Instant | null;
  readonly occurred_at: Instant | null;
  readonly sequence: number | null;
  readonly delta: number | null;
  readonly balance_after: number | null;
  readonly debit: string | null;
  readonly credit: string | null;
  readonly idempotency_key: string | null;
  readonly idempotency_space: string | null;
  readonly type: LedgerEvent['type'];
  readonly details: object;
  readonly previous_hash: Buffer | null;
  readonly hash: Buffer;
}

const DATA_COLUMNS = [
  'sequence',
  'delta',
  'balance_after',
  'occurred_at',
  'due_at',
  'idempotency_key',
  'idempotency_space',
] as const;

export function rowOf(event: ChainedEvent): Record<keyof EventRow, unknown> {
  const data: Stamp & Partial<Movement> = event.data;
  const {
    sequence,
    delta,
    balance_after,
    occurred_at,
    postings,
    due_at,
    idempotency_key,
    idempotency_space,
    ...details
  } = data;
  return {
    account_id: event.account_id,
    id: event.id,
    version: event.version,
    recorded_at: event.recorded_at,
    due_at,
    occurred_at,
    sequence,
    delta,
    balance_after,
    debit: postings?.[0].ledger_account,
    credit: postings?.[1].ledger_account,
    idempotency_key,
    idempotency_space,
    type: event.type,
    details,
    previous_hash: event.previous_hash,
    hash: event.hash,
  };
}

export function eventOf(row: EventRow): ChainedEvent {
  const data: Record<string, unknown> = { ...row.details };
  for (const column of DATA_COLUMNS) {
    if (row[column] !== null) data[column] = row[column];
  }
  if (row.debit !== null || row.credit !== null) {
    data.postings = transfer(row.debit ?? '', row.credit ?? '', Math.abs(row.delta ?? 0));
  }
  return {
    account_id: row.account_id,
    version: row.version,
    id: row.id,
    type: row.type,
    recorded_at: row.recorded_at,
    data: data as object,
    previous_hash: row.previous_hash?.toString('hex') ?? null,
    hash: row.hash.toString('hex'),
  } as ChainedEvent;
}
