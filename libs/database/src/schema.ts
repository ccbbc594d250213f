import { migrations } from '@app/migrations';
import { UserError } from '@app/settings';
import { MigrationExecutor, type QueryRunner } from 'typeorm';
import { Connections } from './connections';
import { translate } from './errors';
import type { Sql } from './sql';

const OLDEST_POSTGRES = 15;

/** Refuses a PostgreSQL on which the ledger would go wrong later, and less clearly. */
export async function checkServer(sql: Sql): Promise<void> {
  const [server] = await sql.query<{ major: number; encoding: string; date_style: string }>(
    `SELECT current_setting('server_version_num')::int / 10000 AS major,
            current_setting('server_encoding') AS encoding, current_setting('DateStyle') AS date_style`,
  );
  if (!server || server.major < OLDEST_POSTGRES) {
    throw new UserError(`PostgreSQL ${OLDEST_POSTGRES} or later is needed, and this is ${server?.major}.`);
  }
  if (server.encoding !== 'UTF8') {
    throw new UserError(`The database's encoding is ${server.encoding}. Create one with ENCODING 'UTF8'.`);
  }
  if (!server.date_style.startsWith('ISO')) {
    throw new UserError(`The database's DateStyle is "${server.date_style}". Set it to ISO with ALTER DATABASE.`);
  }
}

/** For commands that must not change the schema: it has to be exactly this release's. */
export async function checkSchema(sql: Sql): Promise<void> {
  const pending = await pendingMigrations(sql);
  if (pending.length === 0) return;
  throw new UserError(
    pending.length === migrations.length
      ? 'The database holds no ledger yet. "credit-ledger serve" creates one.'
      : 'The database is older than this release. "credit-ledger serve" migrates it.',
  );
}

/** Applies what is pending, all or nothing. Of servers that start together, one migrates and the others wait. */
export async function migrate(url: string, sql: Sql): Promise<void> {
  if ((await pendingMigrations(sql)).length === 0) return;

  // A connection of its own, with no deadline: a migration takes as long as its tables need.
  const connections = new Connections({ name: 'migrations', url, size: 1, migrations });
  try {
    const runner = await connections.acquire();
    await runMigrations(runner).finally(() => runner.release());
  } catch (error) {
    if (error instanceof UserError) throw error;
    const cause = translate((error as { driverError?: unknown }).driverError ?? error);
    throw new UserError(`The database could not be migrated: ${cause.message}.`);
  } finally {
    await connections.close();
  }
}

async function runMigrations(runner: QueryRunner): Promise<void> {
  await runner.startTransaction('READ COMMITTED');
  await runner.query(`
    SET LOCAL statement_timeout = 0;
    SET LOCAL lock_timeout = '10min';
    SET LOCAL idle_in_transaction_session_timeout = '1min';
    SELECT pg_advisory_xact_lock(hashtextextended('credit-ledger migrations', 0))`);
  // Asked again under the lock, because the server ahead of us may have been a newer release.
  await pendingMigrations({ query: (text) => runner.query(text) });
  await new MigrationExecutor(runner.dataSource, runner).executePendingMigrations();
  await runner.commitTransaction();
}

async function pendingMigrations(sql: Sql): Promise<string[]> {
  const known = migrations.map((Migration) => new Migration().name ?? Migration.name);
  const tables = await sql.query(
    `SELECT FROM pg_tables WHERE schemaname = current_schema() AND tablename = 'migrations'`,
  );
  const rows = tables.length > 0 ? await sql.query<{ name: string }>('SELECT name FROM migrations ORDER BY id') : [];
  const applied = rows.map((row) => row.name);

  const unknown = applied.find((name) => !known.includes(name));
  if (unknown) {
    throw new UserError(
      `The database is newer than this release of credit-ledger: it has the migration ${unknown}. Upgrade credit-ledger.`,
    );
  }
  return known.filter((name) => !applied.includes(name));
}
