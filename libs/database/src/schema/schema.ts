import { migrations, offlineMigrations } from '@app/migrations';
import { UserError } from '@app/settings';
import type { Sql } from '../statements/sql';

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

/** A role of its own, because a pooler passes no search path on, and changing a shared role's would move its other users. */
export const SCHEMA_OF_ITS_OWN =
  'Give the ledger a role and a schema of its own, and name that role in DATABASE_URL: ' +
  "CREATE ROLE credit_ledger LOGIN PASSWORD '…'; GRANT credit_ledger TO CURRENT_USER; " +
  'GRANT CREATE ON DATABASE … TO credit_ledger; ' +
  'CREATE SCHEMA AUTHORIZATION credit_ledger; ALTER ROLE credit_ledger SET search_path = credit_ledger;';

/** What `migrate` mends, so that `serve --wait` can wait for it. */
export class NotMigrated extends UserError {}

export interface SchemaState {
  readonly pending: string[];
  readonly role: string;
  /** Whether that role may migrate the ledger. One that does not exist yet is anyone's to try. */
  readonly owned: boolean;
}

export function knownMigrations(): string[] {
  return [...offlineMigrations, ...migrations].map(({ name }) => name);
}

/** For commands that must not change the schema: it has to be exactly this release's. */
export async function checkSchema(sql: Sql): Promise<void> {
  const { pending } = await readSchemaState(sql);
  if (pending.length === 0) return;
  throw new NotMigrated(
    pending.length === knownMigrations().length
      ? 'The database holds no ledger yet. "credit-ledger serve" creates one.'
      : 'The database is older than this release. "credit-ledger serve" migrates it, and so does "credit-ledger migrate".',
  );
}

/** Throws if the schema is not one that this release can use or migrate. */
export async function readSchemaState(sql: Sql): Promise<SchemaState> {
  const known = knownMigrations();
  const [found] = await sql.query<{ role: string; owned: boolean | null; readable: boolean; guarded: boolean }>(
    `SELECT current_user AS role, pg_has_role(relowner, 'USAGE') AS owned,
       has_table_privilege(pg_class.oid, 'SELECT') AS readable,
       EXISTS (SELECT FROM pg_proc WHERE pronamespace = relnamespace AND proname = 'refuse_change') AS guarded
     FROM (SELECT) AS one LEFT JOIN pg_class
       ON relname = 'migrations' AND relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())`,
  );
  if (!found) throw new Error('The database did not describe its schema');
  const { role, owned, readable, guarded } = found;
  if (owned === null) return { pending: known, role, owned: true };
  // The ledger's own table of migrations is created in one transaction with its journal's guard.
  if (!guarded) throw new UserError(`The schema has another application's table "migrations". ${SCHEMA_OF_ITS_OWN}`);
  if (!readable) throw notGranted(role);

  const applied = (await sql.query<{ name: string }>('SELECT name FROM migrations ORDER BY id')).map(
    ({ name }) => name,
  );
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown) {
    throw new UserError(
      `The database is newer than this release of credit-ledger: it has the migration ${unknown}. Upgrade credit-ledger. ` +
        "If that migration is another application's, move that application to a schema of its own.",
    );
  }
  return { pending: known.filter((name) => !applied.includes(name)), role, owned };
}

export function notGranted(role: string): NotMigrated {
  return new NotMigrated(
    `The database is not ready for this release under the role "${role}", which does not own it. ` +
      `Run "credit-ledger migrate --serve-as ${role}" with the owner's DATABASE_URL.`,
  );
}
