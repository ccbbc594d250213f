import type { Sql } from '@app/database';
import { type Checkpoint, eventOf, type EventRow, readCheckpoint } from '@app/journal';
import { Fault, type Place } from '../fault';
import type { JournalCheck, Verified } from '../journal/journal-check';
import { chunksOf } from './cursor';

/** A row of `events` beside the row that points to it. Where there is no such event, its columns are null. */
type Pointed<Pointer> = Pointer & { owner: string; owner_version: number } & (EventRow | { hash: null });

const THE_EVENT = `LEFT JOIN LATERAL (
  SELECT * FROM events WHERE account_id = owner AND version = owner_version LIMIT 1
) AS event ON true`;

const SEALED = `
  SELECT * FROM (SELECT position, account_id AS owner, version AS owner_version FROM positions ORDER BY position) AS sealed
  ${THE_EVENT} ORDER BY position`;

const AWAITING = `
  SELECT id AS batch, place, owner, owner_version, encode(noted, 'hex') AS noted_hash
  FROM unsealed, unnest(account_ids, versions, hashes) WITH ORDINALITY AS item (owner, owner_version, noted, place)`;

const UNSEALED = `SELECT * FROM (${AWAITING}) AS awaiting ${THE_EVENT} ORDER BY batch, place`;

const FORGOTTEN = `
  SELECT account_id, version FROM events
  EXCEPT SELECT account_id, version FROM positions
  EXCEPT SELECT owner, owner_version FROM (${AWAITING}) AS awaiting
  ORDER BY 1, 2 LIMIT 1`;

/** Checks every stored event as an export's are checked, and what only a database has. `tx` must be one snapshot. */
export async function checkStoredJournal(
  tx: Sql,
  check: JournalCheck,
  onProgress: (done: number, total: number) => void,
): Promise<Verified> {
  const [{ total } = { total: 0 }] = await tx.query<{ total: number }>('SELECT count(*) AS total FROM events');
  await checkFiguresAreReadable(tx);

  for await (const rows of chunksOf<Pointed<{ position: number }>>(tx, SEALED)) {
    for (const row of rows) {
      const { position } = row;
      if (position !== check.nextPosition) {
        throw new Fault({ position: check.nextPosition }, `it is missing: the next position given is ${position}`);
      }
      check.addSealed({ position, ...eventOf(storedEvent(row, { position })) });
    }
    onProgress(check.checkpoint.position, total);
  }
  await checkStoredCheckpoint(tx, check.checkpoint);

  for await (const rows of chunksOf<Pointed<{ noted_hash: string }>>(tx, UNSEALED)) {
    for (const row of rows) {
      const event = eventOf(storedEvent(row, { version: row.owner_version }));
      check.addUnsealed(event);
      if (event.hash !== row.noted_hash) throw new Fault(event, 'its hash is not the one that awaits the sealer');
    }
  }

  // No event was met twice, or its version would have been a fault. So the count shows whether any was passed over.
  if (check.events === total) return check.finish({ mayBeCut: false });
  const [forgotten] = await tx.query<Place>(FORGOTTEN);
  throw new Fault(forgotten ?? {}, 'the event has no position and does not await one, so no export would show it');
}

function storedEvent(row: Pointed<object>, place: Place): EventRow {
  const fault = (reason: string): Fault => new Fault({ ...place, account_id: row.owner }, reason);
  if (row.hash === null)
    throw fault(`it is missing: version ${row.owner_version} of the account was removed from events`);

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
  const [place] = await tx.query<{ position: number | null; account_id: string }>(
    `SELECT position, account_id FROM events LEFT JOIN positions USING (account_id, version)
     WHERE greatest(version, sequence, delta, balance_after) > $1 OR least(version, sequence, delta, balance_after) < -$1
     ORDER BY position + 0 LIMIT 1`,
    [Number.MAX_SAFE_INTEGER],
  );
  if (place)
    throw new Fault(
      { ...place, position: place.position ?? undefined },
      'it has a figure past 2^53, so the event was altered',
    );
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
  if ((await tx.query('SELECT FROM checkpoint')).length === 0) throw new Fault({}, 'the stored checkpoint was removed');
}
