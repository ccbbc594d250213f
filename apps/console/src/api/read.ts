import type { Page } from './types';

/** A read as the query cache takes it. */
export interface Read<Result> {
  queryKey: readonly unknown[];
  queryFn: (context: { signal?: AbortSignal }) => Promise<Result>;
}

export interface Paging {
  limit: number;
  cursor?: string;
}

export function read<Result>(
  queryKey: readonly unknown[],
  fetch: (signal?: AbortSignal) => Promise<Result>,
): Read<Result> {
  return { queryKey, queryFn: ({ signal }) => fetch(signal) };
}

/** Past the cache, for what must be true at this moment. */
export function fresh<Result>({ queryFn }: Read<Result>): Promise<Result> {
  return queryFn({});
}

/** A stretch of a log: the rows after one number, up to and including another. */
export interface Span {
  after?: number;
  until?: number;
  order: 'asc' | 'desc';
}

/** The journal and the change log have numbers instead of cursors, so a cursor is the number that starts its page. */
export async function pageOfLog<Row>(
  span: Span,
  { limit, cursor }: Paging,
  numberOf: (row: Row) => number,
  fetch: (query: Span & { limit: number }) => Promise<Row[]>,
): Promise<Page<Row>> {
  const rising = span.order === 'asc';
  const from = (start: number): Span => (rising ? { ...span, after: start - 1 } : { ...span, until: start });
  const data = await fetch({ ...(cursor ? from(Number(cursor)) : span), limit });
  const last = data[limit - 1];
  const [next] = last ? await fetch({ ...from(numberOf(last) + (rising ? 1 : -1)), limit: 1 }) : [];
  return { data, next_cursor: next ? String(numberOf(next)) : null };
}
