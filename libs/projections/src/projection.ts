import type { BulkInsert } from '@app/database';
import type { Account, Member } from '@app/domain';
import type { ChainedEvent } from '@app/journal';

/** An event, with its account before and after it, and the member it changed, if any. */
export interface Change {
  readonly event: ChainedEvent;
  readonly before: Account | undefined;
  readonly after: Account;
  readonly member: Member | undefined;
}

/** Collects what a run of events does to a read model, as one row for each row touched. */
export interface Projection {
  apply(change: Change): void;
  inserts(): BulkInsert[];
}

export interface Merge {
  readonly table: string;
  readonly key: readonly string[];
  /** What a row that already exists does with each column of the new one. */
  readonly replace?: readonly string[];
  readonly add?: readonly string[];
  /** Further assignments, and a condition, in terms of `old` and `excluded`. */
  readonly set?: string;
  readonly where?: string;
}

/** Every read model is written by an upsert, which leaves the planner no index to choose wrongly. */
export function upsert(merge: Merge): BulkInsert['sql'] {
  const { table } = merge;
  const conflict = onConflict(merge);
  return (rows) =>
    `INSERT INTO ${table} AS old SELECT * FROM json_populate_recordset(NULL::${table}, ${rows}) ${conflict}`;
}

/** For totals over all accounts: adds to the rows of a lane that no other transaction is using. */
export function addInLane({ table, key, add }: Required<Pick<Merge, 'table' | 'key' | 'add'>>): BulkInsert['sql'] {
  const columns = [...key, ...add].join(', ');
  const conflict = onConflict({ table, key: [...key, 'lane'], add });
  return (rows) => `INSERT INTO ${table} AS old (${columns}, lane)
    SELECT ${columns}, (SELECT free_lane()) FROM json_populate_recordset(NULL::${table}, ${rows}) ${conflict}`;
}

function onConflict({ key, replace = [], add = [], set, where }: Merge): string {
  const assignments = [
    ...replace.map((column) => `${column} = excluded.${column}`),
    ...add.map((column) => `${column} = old.${column} + excluded.${column}`),
    ...(set ? [set] : []),
  ];
  return `ON CONFLICT (${key.join(', ')}) DO UPDATE SET ${assignments.join(', ')} ${where ? `WHERE ${where}` : ''}`;
}
