import type { Index } from '@app/migrations';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from '../pool/session';
import type { Owner } from './owner';

const POLL_MS = 250;

export function createIndex({ name, on, unique }: Index, how: 'CONCURRENTLY' | '' = ''): string {
  return `CREATE ${unique ? 'UNIQUE ' : ''}INDEX ${how} ${name} ON ${on}`;
}

/** Builds an index without holding up a write, unless it is there. What a crash left half built is built again. */
export async function buildIndex(owner: Owner, index: Index): Promise<void> {
  const statement = createIndex(index, 'CONCURRENTLY');
  // PostgreSQL goes on with a build whose client has died. Waiting for its lock would deadlock with it.
  while (await isRunning(owner, statement)) await sleep(POLL_MS);

  const [found] = await owner.query<{ valid: boolean }>(
    'SELECT indisvalid AS valid FROM pg_index WHERE indexrelid = to_regclass($1)',
    [index.name],
  );
  if (found?.valid) return;
  await liftTimeouts(owner);
  if (found) await owner.query(`DROP INDEX CONCURRENTLY ${index.name}`);
  await owner.query(statement);
}

async function isRunning(owner: Owner, statement: string): Promise<boolean> {
  const running = await owner.query(
    `SELECT FROM pg_stat_activity
     WHERE datname = current_database() AND state = 'active' AND query <> '' AND starts_with($1, query)`,
    [statement],
  );
  return running.length > 0;
}

/** A build cannot be in a transaction, so this is for the session. A pooler would pass that on to its other clients. */
async function liftTimeouts(owner: Owner): Promise<void> {
  const { pooled } = await inspect(owner, owner.client.transport.processId, {});
  await owner.query('ROLLBACK');
  if (!pooled) await owner.query('SET statement_timeout = 0; SET lock_timeout = 0');
}
