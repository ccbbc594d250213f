import type { Page } from './routes';

/** A list. Nothing is fetched until you iterate over it or ask for a page. */
export interface Listing<Row> extends AsyncIterable<Row> {
  /** One page: the first, or the one at `cursor`. */
  page(cursor?: string | null): Promise<Page<Row>>;
  pages(): AsyncGenerator<Page<Row>>;
  /** Every row, in memory. */
  all(): Promise<Row[]>;
}

export function listing<Row>(fetchPage: (cursor: string | undefined) => Promise<Page<Row>>): Listing<Row> {
  async function* pages(): AsyncGenerator<Page<Row>> {
    let cursor: string | undefined;
    do {
      const page = await fetchPage(cursor);
      cursor = page.next_cursor ?? undefined;
      yield page;
    } while (cursor !== undefined);
  }

  return {
    page: (cursor) => fetchPage(cursor ?? undefined),
    pages,
    async all() {
      const rows: Row[] = [];
      for await (const page of pages()) rows.push(...page.data);
      return rows;
    },
    async *[Symbol.asyncIterator]() {
      for await (const page of pages()) yield* page.data;
    },
  };
}
