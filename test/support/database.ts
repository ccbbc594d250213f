import { randomBytes } from 'node:crypto';
import { Client } from 'pg';

/** Empty unless the run is on a cluster, whose coordinator is then the run's PostgreSQL. */
const WORKER_URLS = process.env.TEST_WORKER_URLS?.split(' ') ?? [];

/** The URL of a new database on the run's PostgreSQL: migrated, or with `empty` just as `createdb` leaves it. */
export async function createDatabase({ empty = false } = {}): Promise<string> {
  const postgres = process.env.TEST_POSTGRES_URL;
  if (!postgres) throw new Error('No PostgreSQL was started for this run. A spec that needs one belongs under test/.');
  const name = `test_${randomBytes(6).toString('hex')}`;
  const create = `CREATE DATABASE ${name} TEMPLATE ${empty ? 'template0' : 'migrated'}`;
  await Promise.all([postgres, ...WORKER_URLS].map((node) => runSql(node, create)));
  return postgres.replace('/postgres?', `/${name}?`);
}

/** The URL of the same database on each node. Unless the run is on a cluster, there is just the one. */
export function onEveryNode(url: string): string[] {
  return [url, ...WORKER_URLS.map((worker) => Object.assign(new URL(url), { port: new URL(worker).port }).href)];
}

/** The rows of a statement, as plain `pg` reads them: a bigint or a numeric is a string. */
export async function runSql(url: string, text: string, parameters?: unknown[]): Promise<any[]> {
  const client = new Client(url);
  await client.connect();
  try {
    return [await client.query(text, parameters)].flat().at(-1)!.rows;
  } finally {
    await client.end();
  }
}

/** A new role that may log in, and the URL of that database as it. */
export async function createRole(databaseUrl: string, options = ''): Promise<{ name: string; url: string }> {
  const url = new URL(databaseUrl);
  [url.username, url.password] = [`role_${randomBytes(6).toString('hex')}`, randomBytes(12).toString('hex')];
  await runSql(databaseUrl, `CREATE ROLE ${url.username} LOGIN PASSWORD '${url.password}' ${options}`);
  return { name: url.username, url: url.href };
}
