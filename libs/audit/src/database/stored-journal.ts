import type { Sql } from '@app/database';
import { type Checkpoint, eventOf, type EventRow, readCheckpoint, readPointedTo } from '@app/journal';
import { Fault, type Place } from '../fault';
import type { JournalCheck, Verified } from '../journal/journal-check';
import { chunksOf, oneAhead } from './cursor';
import { CHUNK_COLUMNS, type ChunkRow, inFull, isLarge } from './event-rows';
import { withPosition } from './safeguards';

interface Pointer {
  readonly account_id: string;
  readonly version: number;
}

const SEALED = 'SELECT * FROM positions ORDER BY position';

const AWAITING = `unsealed, unnest(account_ids, versions, hashes) WITH ORDINALITY AS item (account_id, version, noted, place)`;

const UNSEALED = `SELECT account_id, version, noted AS hash FROM ${AWAITING} ORDER BY left_at, id, place`;

const FORGOTTEN = `
  SELECT account_id, version FROM events
  EXCEPT SELECT account_id, version FROM positions
  EXCEPT SELECT account_id, version FROM ${AWAITING}
  ORDER BY 1, 2 LIMIT 1`;

/** Checks every stored event as an export's are checked, and what only a database has. `tx` must be one snapshot. */
export async function checkStoredJournal(
  tx: Sql,
  check: JournalCheck,
  onProgress: (done: number) => void,
): Promise<Verified> {
  await checkFiguresAreReadable(tx);

  for await (const chunk of oneAhead(withEvents<Pointer & { position: number }>(tx, SEALED))) {
    for (const [pointer, found] of chunk) {
      const row = found && isLarge(found) ? await inFull(tx, found) : found;
      const { position } = pointer;
      if (position !== check.nextPosition) {
        throw new Fault({ position: check.nextPosition }, `it is missing: the next position given is ${position}`);
      }
      check.addSealed({ position, ...eventOf(storedEvent(pointer, row, { position })) });
    }
    onProgress(check.checkpoint.position);
  }
  await checkStoredCheckpoint(tx, check.checkpoint);

  for await (const chunk of withEvents<Pointer & { hash: string }>(tx, UNSEALED)) {
    for (const [noted, found] of chunk) {
      const row = found && isLarge(found) ? await inFull(tx, found) : found;
      const event = eventOf(storedEvent(noted, row, { version: noted.version }));
      check.addUnsealed(event);
      if (event.hash !== noted.hash) throw new Fault(event, 'its hash is not the one that awaits the sealer');
    }
  }

  // No event was met twice, or its version would have been a fault. So the count shows whether any was passed over.
  if (check.events === (await countEvents(tx))) return check.finish({ mayBeCut: false });
  const [forgotten] = await tx.query<Place>(FORGOTTEN);
  throw new Fault(forgotten ?? {}, 'the event has no position and does not await one, so no export would show it');
}

export async function countEvents(tx: Sql): Promise<number> {
  return (await tx.query<{ count: number }>('SELECT count(*) FROM events'))[0]?.count ?? 0;
}

/** A query's rows in chunks, each beside the event that it points to, if there is one. */
async function* withEvents<Row extends Pointer>(tx: Sql, query: string): AsyncGenerator<[Row, ChunkRow?][]> {
  for await (const pointers of chunksOf<Row>(tx, query)) {
    const rows = await readPointedTo<ChunkRow>(tx, CHUNK_COLUMNS, pointers);
    yield pointers.map((pointer, place) => [pointer, rows[place]]);
  }
}

function storedEvent({ account_id, version }: Pointer, row: EventRow | undefined, place: Place): EventRow {
  const fault = (reason: string): Fault => new Fault({ ...place, account_id }, reason);
  if (!row) throw fault(`it is missing: version ${version} of the account was removed from events`);

  // The hash is the same wherever a fact is stored, but queries go by its column, so a copy could hide an edit.
  const misplaced = COLUMN_FACTS.find((fact) => Object.hasOwn(row.details ?? {}, fact));
  if (misplaced) throw fault(`its ${misplaced} is stored outside its column, so the event was altered`);
  return row;
}

const COLUMN_FACTS = [
  'sequence',
  'delta',
  'balance_after',
  'postings',
  'occurred_at',
  'due_at',
  'idempotency_key',
  'idempotency_space',
];

/** The driver refuses a whole chunk for one figure past 2^53, and could not say in which event. */
async function checkFiguresAreReadable(tx: Sql): Promise<void> {
  const [event] = await tx.query<{ account_id: string; version: bigint }>(
    `SELECT account_id, version::numeric FROM events
     WHERE greatest(version, sequence, delta, balance_after) > $1 OR least(version, sequence, delta, balance_after) < -$1
     ORDER BY recorded_at, events.version LIMIT 1`,
    [Number.MAX_SAFE_INTEGER],
  );
  if (!event) return;
  const { account_id, version } = event;
  const { position } = await withPosition(tx, { account_id, version: Number(version) });
  throw new Fault({ account_id, position }, 'it has a figure past 2^53, so the event was altered');
}

async function checkStoredCheckpoint(tx: Sql, computed: Checkpoint): Promise<void> {
  const stored = await readCheckpoint(tx);
  if (stored.position !== computed.position) {
    throw new Fault(
      { position: Math.min(stored.position, computed.position) + 1 },
      `the journal ends at position ${computed.position}, but the stored checkpoint is at ${stored.position}`,
    );
  }
  if (stored.digest !== computed.digest) {
    throw new Fault(
      { position: stored.position },
      `the digest here is ${computed.digest}, not the stored checkpoint's, so that or an event up to here was rewritten`,
    );
  }
  if ((await tx.query('SELECT 1 FROM checkpoint')).length === 0)
    throw new Fault({}, 'the stored checkpoint was removed');
}
