import { LedgerError, type BatchItem, type BatchResult, type LedgerClient } from '@app/client';

const MAX_ITEMS = 1000;
/** The ledger's 8 MiB, less room for the list itself. */
const MAX_BYTES = 8 * 1024 * 1024 - 1024;

/** Among the rows, asks that all before it be answered before the next one is taken. */
export const BARRIER = Symbol('barrier');

export interface Sendable {
  item: BatchItem;
  /** Other ways in which an earlier run may have sent the same row. */
  otherwise?: () => BatchItem[];
}

/** `sentAs` is the other form in which the row turned out to be in. */
export type Result = BatchResult & { sentAs?: BatchItem };

/** Sends rows in order, one batch at a time, and yields each with its result. */
export async function* inBatches<Row extends Sendable>(
  ledger: LedgerClient,
  rows: Iterable<Row | typeof BARRIER>,
): AsyncGenerator<[Row, Result]> {
  let [batch, bytes]: [Row[], number] = [[], 0];
  for (const row of rows) {
    const size = row === BARRIER ? 0 : Buffer.byteLength(JSON.stringify(row.item)) + 1;
    if (row === BARRIER || batch.length === MAX_ITEMS || bytes + size > MAX_BYTES) {
      yield* post(ledger, batch);
      [batch, bytes] = [[], 0];
    }
    if (row !== BARRIER) batch.push(row);
    bytes += size;
  }
  yield* post(ledger, batch);
}

async function* post<Row extends Sendable>(ledger: LedgerClient, batch: Row[]): AsyncGenerator<[Row, Result]> {
  const results = await ledger.batch(
    batch.map(({ item }) => item),
    { minimal: true },
  );
  await findOtherReplays(ledger, batch, results);
  for (const [index, result] of results.entries()) if (result.status < 500) yield [batch[index] as Row, result];
  // To go on would put the account's later rows ahead of these.
  const failed = results.find(({ status }) => status >= 500);
  if (failed) throw new LedgerError(failed.status, failed.error);
}

/** A key that is used can only replay or be refused, so trying a row's other form under it writes nothing. */
async function findOtherReplays(ledger: LedgerClient, batch: Sendable[], results: Result[]): Promise<void> {
  const others = batch.flatMap(({ otherwise }, index) => {
    const items = results[index]?.error?.code === 'idempotency_key_reused' ? otherwise?.() : undefined;
    return items?.map((item) => ({ item, index })) ?? [];
  });
  if (others.length === 0) return;
  for await (const [{ item, index }, result] of inBatches(ledger, others)) {
    if (result.replayed) results[index] = { ...result, sentAs: item };
  }
}
