import { setImmediate as afterMicrotasks } from 'node:timers/promises';
import type { Sql } from '@app/database';

/** Rows at a time. Events with the largest metadata allowed make this some 50 MB, and ordinary ones half a megabyte. */
export const CHUNK = 500;

/** A query's rows in chunks, within a transaction. One is open at a time, and is read to its end or rolled back. */
export function chunksOf<Row>(tx: Sql, query: string, parameters: readonly unknown[] = []): AsyncGenerator<Row[]> {
  return oneAhead(fetchAll<Row>(tx, query, parameters));
}

async function* fetchAll<Row>(tx: Sql, query: string, parameters: readonly unknown[]): AsyncGenerator<Row[]> {
  await tx.query(`DECLARE chunks NO SCROLL CURSOR FOR ${query}`, parameters);
  let rows: Row[];
  do {
    rows = await tx.query<Row>(`FETCH ${CHUNK} FROM chunks`);
    if (rows.length > 0) yield rows;
  } while (rows.length === CHUNK);
  await tx.query('CLOSE chunks');
}

/** Asks for the next item before it hands one over, so that PostgreSQL works while the caller does. */
export async function* oneAhead<Item>(items: AsyncIterator<Item>): AsyncGenerator<Item> {
  let next = items.next();
  try {
    for (let item = await next; !item.done; item = await next) {
      next = awaitedLater(items.next());
      await afterMicrotasks();
      yield item.value;
    }
  } finally {
    await Promise.allSettled([next]);
  }
}

/** If it fails meanwhile, that does not count as unhandled. */
export function awaitedLater<T>(work: Promise<T>): Promise<T> {
  work.catch(() => undefined);
  return work;
}
