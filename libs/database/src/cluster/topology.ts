import { DatabaseUnavailable } from '../errors';
import type { Sql } from '../statements/sql';

/** The table whose shards stand for all: every distributed table is colocated with it. */
const LEADER = `'wallets'`;

export interface Worker {
  readonly host: string;
  readonly port: number;
}

export interface Placement extends Worker {
  readonly shard_id: number;
}

export async function isDistributed(sql: Sql): Promise<boolean> {
  if (!(await hasCitus(sql))) return false;
  return (await sql.query(`SELECT 1 FROM pg_dist_partition WHERE logicalrelid = to_regclass(${LEADER})`)).length > 0;
}

export async function hasCitus(sql: Sql): Promise<boolean> {
  return (await sql.query(`SELECT 1 FROM pg_extension WHERE extname = 'citus'`)).length > 0;
}

/** Where each shard lies. A ledger that is not distributed has none. */
export async function readPlacements(sql: Sql): Promise<Placement[]> {
  if (!(await hasCitus(sql))) return [];
  return sql.query(
    `SELECT shardid AS shard_id, nodename AS host, nodeport AS port
     FROM pg_dist_shard JOIN pg_dist_placement USING (shardid) JOIN pg_dist_node USING (groupid)
     WHERE logicalrelid = to_regclass(${LEADER}) AND noderole = 'primary' ORDER BY shardid`,
  );
}

export function readWorkers(sql: Sql): Promise<Worker[]> {
  return sql.query(
    `SELECT nodename AS host, nodeport AS port FROM pg_dist_node
     WHERE groupid <> 0 AND isactive AND noderole = 'primary' ORDER BY nodeid`,
  );
}

/** The id of each account's shard, in order. Any node can tell, and the accounts need not exist. */
export async function readShardIds(sql: Sql, accountIds: readonly string[]): Promise<number[]> {
  const [found] = await sql.query<{ ids: number[] }>(
    `SELECT json_agg(get_shard_id_for_distribution_column(${LEADER}, id) ORDER BY place) AS ids
     FROM unnest($1::uuid[]) WITH ORDINALITY AS account (id, place)`,
    [accountIds],
  );
  return found?.ids ?? [];
}

/** What a query of one value gives on each shard of a table, for which `%s` stands. Nothing, unless it is distributed. */
export async function askShards(sql: Sql, table: string, query: string): Promise<string[]> {
  if (!sql.shards?.distributed) return [];
  const answers = await sql.query<{ success: boolean; result: string }>(
    'SELECT success, result FROM run_command_on_placements($1, $2)',
    [table, query],
  );
  const failure = answers.find(({ success }) => !success);
  if (failure) throw new DatabaseUnavailable(failure.result);
  return answers.map(({ result }) => result);
}

const KEYS_A_TRY = 500;

/** For each shard, the lowest UUID that falls into it, so that every server finds the same one. */
export async function findShardKeys(sql: Sql, shardIds: readonly number[]): Promise<Map<number, string>> {
  const keys = new Map<number, string>();
  for (let tried = 0; shardIds.some((id) => !keys.has(id)); tried += KEYS_A_TRY) {
    if (tried > KEYS_A_TRY * shardIds.length) throw new Error('A shard is too narrow. Shards must be of similar width');
    const candidates = Array.from({ length: KEYS_A_TRY }, (_, n) => nthKey(tried + n));
    for (const [place, id] of (await readShardIds(sql, candidates)).entries()) {
      if (!keys.has(id)) keys.set(id, nthKey(tried + place));
    }
  }
  return keys;
}

function nthKey(n: number): string {
  return `00000000-0000-0000-0000-${n.toString(16).padStart(12, '0')}`;
}

export function nameOf({ host, port }: Worker): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

/** The coordinator's URL, led to a worker: Citus has the same roles and databases on every node. */
export function urlOf(worker: Worker, coordinatorUrl: string): string {
  const [base = '', query = ''] = coordinatorUrl.split(/\?(.*)/s);
  const others = query.split('&').filter((parameter) => !/^(host|hostaddr|port)=|^$/.test(parameter));
  const moved = base.replace(/\/\/(.*@)?[^/]*/s, (_, user: string = '') => `//${user}${nameOf(worker)}`);
  // The empty hostaddr switches off that of PGHOSTADDR or of a service.
  return `${moved}?${[...others, 'hostaddr='].join('&')}`;
}
