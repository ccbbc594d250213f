import type { Page, Paging, Read } from '../api/api';

/** A file is put together in the tab's memory, so it has a bound. */
export const MAX_ROWS = 100_000;
export const PAGE_SIZE = 1000;

export type FetchPage<Row> = (cursor: string | undefined, signal: AbortSignal) => Promise<Page<Row>>;

export function pagesOf<Row>(read: (paging: Paging) => Read<Page<Row>>): FetchPage<Row> {
  return (cursor, signal) => read({ limit: PAGE_SIZE, cursor }).queryFn({ signal });
}

/** Hands over one page after another, until the list ends or MAX_ROWS are reached. */
export async function collect<Row>(
  fetchPage: FetchPage<Row>,
  signal: AbortSignal,
  take: (rows: Row[], count: number) => unknown,
): Promise<{ count: number; complete: boolean }> {
  let count = 0;
  let cursor: string | undefined;
  do {
    const page = await fetchPage(cursor, signal);
    count += page.data.length;
    await take(page.data, count);
    cursor = page.next_cursor ?? undefined;
  } while (cursor !== undefined && count < MAX_ROWS);
  return { count, complete: cursor === undefined };
}
