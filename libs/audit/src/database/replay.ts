import { type BulkInsert, inOneShard, insertAll, type Sql } from '@app/database';
import { type ChainedEvent, eventOf, type EventRow } from '@app/journal';
import { emptyStream, LedgerTotalsProjection, ReadModelChanges, type Stream } from '@app/projections';
import { Fault, shown } from '../fault';
import { checkEvent, type Head } from '../journal/check-event';
import { awaitedLater, chunksOf } from './cursor';
import { CHUNK_COLUMNS, type ChunkRow, wholeEvents } from './event-rows';
import { withPosition } from './safeguards';

/**
 * Ledger-wide totals are written once in this many events. Every chunk touches the same rows of them, and within one
 * transaction each update of a row has to walk past all the earlier ones.
 */
const EVENTS_A_TOTAL = 10_000;

const ALL = `SELECT ${CHUNK_COLUMNS} FROM events ORDER BY account_id, version`;

/** Replays the whole journal into the shadows, holding one account at a time. It does not check the events. */
export async function replayAll(tx: Sql, onProgress: (done: number) => void): Promise<void> {
  let stream = emptyStream();
  const streamOf = ({ account_id }: ChainedEvent): Stream =>
    stream.account?.id === account_id ? stream : (stream = emptyStream());
  let totals = new LedgerTotalsProjection();
  let done = 0;
  let writing: Promise<void> | undefined;
  for await (const rows of wholeEvents(tx, chunksOf<ChunkRow>(tx, ALL))) {
    const inserts = await project(tx, rows, streamOf, totals);
    await writing;
    writing = awaitedLater(insertAll(tx, inserts));
    done += rows.length;
    onProgress(done);
    if (done % EVENTS_A_TOTAL >= rows.length) continue;
    await writing;
    writing = awaitedLater(insertAll(tx, totals.inserts()));
    totals = new LedgerTotalsProjection();
  }
  await writing;
  await insertAll(tx, totals.inserts());
}

const NEWER = `
  SELECT event.* FROM (SELECT unnest($1::uuid[]) AS account_id, unnest($2::bigint[]) AS version) AS seen, LATERAL (
    SELECT ${CHUNK_COLUMNS} FROM events
    WHERE account_id = seen.account_id AND ${inOneShard('$1', '$3')} AND version > seen.version
    ORDER BY version
  ) AS event`;

/** Replays some accounts of one shard into the shadows while they are being written to, checking each event on the way. */
export class AccountsReplay {
  private readonly accounts = new Map<string, { stream: Stream; head?: Head }>();

  constructor(private readonly tx: Sql) {}

  /** Replays what these accounts have committed since the last call, and returns how many events that was. */
  async catchUp(ids: readonly string[]): Promise<number> {
    if (ids.length === 0) return 0;
    const seen = ids.map((id) => this.accounts.get(id)?.head?.version ?? 0);
    let count = 0;
    for await (const rows of wholeEvents(this.tx, chunksOf<ChunkRow>(this.tx, NEWER, [ids, seen, ids[0]]))) {
      await insertAll(this.tx, await project(this.tx, rows, (event) => this.admit(event)));
      count += rows.length;
    }
    return count;
  }

  private admit(event: ChainedEvent): Stream {
    const { stream = emptyStream(), head } = this.accounts.get(event.account_id) ?? {};
    this.accounts.set(event.account_id, { stream, head: checkEvent(head, event) });
    return stream;
  }
}

/** What the events do to their accounts' rows. What they do to the `totals` is only added up. */
async function project(
  tx: Sql,
  rows: readonly EventRow[],
  streamOf: (event: ChainedEvent) => Stream,
  totals?: LedgerTotalsProjection,
): Promise<BulkInsert[]> {
  const changes = new ReadModelChanges({ apply: (change) => totals?.apply(change), inserts: () => [] });
  for (const event of rows.map(eventOf)) {
    const stream = streamOf(event);
    try {
      changes.apply(stream, event);
    } catch (error) {
      const reason = `it cannot follow from the account's earlier events: ${shown((error as Error).message)}`;
      throw new Fault(await withPosition(tx, event), reason);
    }
  }
  return changes.inserts();
}
