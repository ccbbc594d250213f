import { UserError } from '@app/settings';
import { Pool } from '../pool/pool';
import type { Sql } from '../statements/sql';
import { hasCitus, nameOf, readWorkers, urlOf, type Worker } from './topology';

const PATIENCE_MS = 5_000;

/** The workers of a cluster that a ledger can be spread over. Otherwise it throws, and names what is missing. */
export async function checkCluster(sql: Sql, url: string): Promise<Worker[]> {
  if (!(await hasCitus(sql))) {
    throw new UserError(
      'The database lacks the citus extension. Put citus first in shared_preload_libraries, and run ' +
        '"CREATE EXTENSION citus" in this database on the coordinator and on every worker.',
    );
  }
  const [node] = await sql.query<{ coordinates: boolean; listed: boolean }>(
    'SELECT citus_is_coordinator() AS coordinates, EXISTS (SELECT FROM pg_dist_node WHERE groupid = 0) AS listed',
  );
  const workers = await readWorkers(sql);
  if (workers.length === 0)
    throw new UserError(`The cluster has no worker. Add each with citus_add_node('HOST', PORT).`);
  if (!node?.coordinates) throw new UserError('DATABASE_URL leads to a worker. It must lead to the coordinator.');
  if (!node.listed) {
    throw new UserError(`The cluster does not list its coordinator. Run citus_set_coordinator_host('HOST', PORT).`);
  }
  for (const worker of workers) await checkReachable(worker, url);
  return workers;
}

async function checkReachable(worker: Worker, coordinatorUrl: string): Promise<void> {
  const pool = new Pool({ name: 'distribute', url: urlOf(worker, coordinatorUrl), size: 1, timeoutMs: PATIENCE_MS });
  try {
    await pool.query('SELECT citus_version()');
  } catch (error) {
    throw new UserError(
      `The worker ${nameOf(worker)} cannot be reached from here: ${(error as Error).message}. ` +
        "Servers write to each worker directly, under its name in pg_dist_node and with DATABASE_URL's role and password.",
    );
  } finally {
    await pool.close();
  }
}

/** A server's background work always keeps a connection. */
export async function checkNoServerRuns(sql: Sql): Promise<void> {
  const [server] = await sql.query<{ address: string | null }>(
    `SELECT host(client_addr) AS address FROM pg_stat_activity
     WHERE datname = current_database() AND application_name LIKE 'credit-ledger background%' LIMIT 1`,
  );
  if (!server) return;
  const where = server.address ? `, from ${server.address}` : '';
  throw new UserError(`A server is still connected to this ledger${where}. Stop every server, and run this again.`);
}
