import type { BulkInsert } from '@app/database';
import { consumedBy, type EventOf, exact } from '@app/domain';
import { type Table, upsert } from '../upsert';

export const ONE_CREDIT = exact('1');

/** All are 0 for a consumption that has just an amount. Costs are in units of 10^-12 of a credit. */
const NO_DETAILS = {
  /** The exact cost, less the whole credits that were charged for it. */
  uncharged: 0n,
  input_tokens: 0n,
  cached_input_tokens: 0n,
  output_tokens: 0n,
  /** Over the consumptions that have a base cost: how many they are, its sum, and their cost less that. */
  marked_up: 0n,
  base_cost: 0n,
  margin: 0n,
};

type Details = typeof NO_DETAILS;

export const DETAILS = Object.keys(NO_DETAILS) as (keyof Details)[];

/** What every table of usage adds up. A row has all of the details or none. */
export interface UsageSums extends Partial<Details> {
  consumed: bigint;
  event_count: number;
}

export const SUM_COLUMNS = {
  consumed: 'numeric',
  event_count: 'bigint',
  ...(Object.fromEntries(DETAILS.map((name) => [name, 'numeric'])) as Record<keyof Details, 'numeric'>),
} as const;

export const SUMS = Object.keys(SUM_COLUMNS) as (keyof UsageSums)[];

export function sumsOf(event: EventOf<'consume'>): UsageSums {
  const consumed = BigInt(consumedBy(event));
  const { cost, base_cost, input_tokens, cached_input_tokens, output_tokens } = event.data;
  if ((cost ?? input_tokens ?? cached_input_tokens ?? output_tokens) === undefined) return { consumed, event_count: 1 };

  const charged = consumed * ONE_CREDIT;
  const exactCost = cost === undefined ? charged : exact(cost);
  const base = base_cost === undefined ? undefined : exact(base_cost);
  return {
    consumed,
    event_count: 1,
    uncharged: exactCost - charged,
    input_tokens: BigInt(input_tokens ?? 0),
    cached_input_tokens: BigInt(cached_input_tokens ?? 0),
    output_tokens: BigInt(output_tokens ?? 0),
    marked_up: base === undefined ? 0n : 1n,
    base_cost: base ?? 0n,
    margin: base === undefined ? 0n : exactCost - base,
  };
}

export function addUsage(into: UsageSums, more: UsageSums): void {
  into.consumed += more.consumed;
  into.event_count += more.event_count;
  if (!hasDetails(more)) return;
  for (const name of DETAILS) into[name] = (into[name] ?? 0n) + more[name];
}

export function hasDetails(sums: UsageSums): sums is Required<UsageSums> {
  return sums.uncharged !== undefined;
}

/** Where no row has details, the statement leaves their columns out, so that plain consumptions do not pay for them. */
export function upsertUsage<Row extends UsageSums>(table: Table<Row>): (rows: readonly Row[]) => BulkInsert {
  const isPlain = (name: string): boolean => !(name in NO_DETAILS);
  const columns = Object.fromEntries(Object.entries(table.columns).filter(([name]) => isPlain(name)));
  const plain = upsert({ ...table, columns: columns as Table<Row>['columns'], add: table.add?.filter(isPlain) });
  const detailed = upsert(table);
  return (rows) =>
    rows.some(hasDetails)
      ? detailed(rows.map((row) => (hasDetails(row) ? row : { ...row, ...NO_DETAILS })))
      : plain(rows);
}
