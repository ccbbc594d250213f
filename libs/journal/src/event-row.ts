import {
  type Instant,
  type LedgerEvent,
  type Movement,
  type Posting,
  type Stamp,
  transfer,
  walletOf,
} from '@app/domain';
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
  readonly previous_hash: string | null;
  readonly hash: string;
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
    debit: postings && shortened(event.account_id, postings[0]),
    credit: postings && shortened(event.account_id, postings[1]),
    idempotency_key,
    idempotency_space,
    type: event.type,
    details,
    previous_hash: event.previous_hash,
    hash: event.hash,
  };
}

/** The row's `details` become the event's `data`: a copy would be a seventh of the cost of an export. */
export function eventOf(row: EventRow): ChainedEvent {
  const data = (typeof row.details === 'object' ? (row.details ?? {}) : {}) as Record<string, unknown>;
  for (const column of DATA_COLUMNS) {
    if (row[column] !== null) data[column] = row[column];
  }
  if (row.debit !== null || row.credit !== null) {
    data.postings = transfer(inFull(row, row.debit), inFull(row, row.credit), Math.abs(row.delta ?? 0));
  }
  return {
    account_id: row.account_id,
    version: row.version,
    id: row.id,
    type: row.type,
    recorded_at: row.recorded_at,
    data: data as object,
    previous_hash: row.previous_hash,
    hash: row.hash,
  } as ChainedEvent;
}

/** The row already names its account, so the account's own wallet is stored as just this. */
const OWN_WALLET = 'wallet';

function shortened(accountId: string, { ledger_account }: Posting): string {
  return ledger_account === walletOf(accountId) ? OWN_WALLET : ledger_account;
}

function inFull({ account_id }: EventRow, name: string | null): string {
  return name === OWN_WALLET ? walletOf(account_id) : (name ?? '');
}
