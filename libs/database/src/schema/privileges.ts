import { UserError } from '@app/settings';
import type { Sql } from '../statements/sql';

/** Everything in the current schema that has privileges. `written_by` is the transaction that made or last altered it. */
const IN_SCHEMA = `(
  SELECT * FROM (
    SELECT oid, relname AS name, relnamespace AS schema, oid::regclass::text AS target, relowner AS owner,
      relacl AS acl, xmin AS written_by, CASE relkind WHEN 'S' THEN 'SEQUENCE' ELSE 'TABLE' END AS kind,
      relkind IN ('v', 'm') AS is_view
    FROM pg_class WHERE relkind IN ('r', 'p', 'v', 'm', 'S')
    UNION ALL
    SELECT oid, proname, pronamespace, oid::regprocedure::text, proowner,
      coalesce(proacl, acldefault('f', proowner)), xmin, 'ROUTINE', false
    FROM pg_proc WHERE oid NOT IN (SELECT objid FROM pg_depend WHERE classid = 'pg_proc'::regclass AND deptype = 'e')
  ) AS object WHERE schema = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
)`;
const OURS = `(SELECT * FROM ${IN_SCHEMA} AS object JOIN schema_objects USING (name))`;

/** The privileges that a server needs on an object. */
const TO_SERVE = `CASE
  WHEN kind = 'ROUTINE' THEN 'EXECUTE'
  WHEN is_view OR name IN ('migrations', 'migrations_id_seq', 'schema_objects') THEN 'SELECT'
  WHEN kind = 'SEQUENCE' THEN 'USAGE'
  WHEN EXISTS (SELECT FROM pg_trigger WHERE tgrelid = object.oid AND tgname = 'append_only') THEN 'SELECT, INSERT'
  ELSE 'SELECT, INSERT, UPDATE, DELETE' END`;

/** Supabase's API serves these to the internet. They keep their grants after its default privileges are changed. */
const PUBLIC_FACING = `'anon', 'authenticated'`;

/** Notes what this transaction's migrations have created, and forgets what they have dropped. */
export async function recordObjects(tx: Sql): Promise<void> {
  await tx.query(`
    DELETE FROM schema_objects WHERE name NOT IN (SELECT name FROM ${IN_SCHEMA} AS object);
    INSERT INTO schema_objects SELECT name FROM ${IN_SCHEMA} AS object WHERE written_by = pg_current_xact_id()::xid
    ON CONFLICT DO NOTHING`);
}

/**
 * Takes back what nobody decided to give: the grants to PUBLIC, and to the roles that default privileges give every
 * new object to. A role that was given `events` by name keeps what it has, and the functions that go with it.
 */
export async function revokeBlanketGrants(tx: Sql): Promise<void> {
  await runEach(
    tx,
    `SELECT DISTINCT format('REVOKE ALL ON %s %s FROM %s CASCADE', kind, target,
       CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END) AS statement
     FROM ${OURS} AS object, aclexplode(acl)
     WHERE grantee <> owner AND grantee IN (
       SELECT 0::oid
       UNION SELECT oid FROM pg_roles WHERE rolname IN (${PUBLIC_FACING})
       UNION SELECT (aclexplode(defaclacl)).grantee FROM pg_default_acl
         WHERE defaclrole = owner AND defaclnamespace IN (0, schema) AND defaclobjtype IN ('r', 'S', 'f'))`,
  );
  await runEach(
    tx,
    `SELECT DISTINCT format('GRANT EXECUTE ON ROUTINE %s TO %s', target, grantee::regrole) AS statement
     FROM ${OURS} AS object, aclexplode((SELECT relacl FROM pg_class WHERE oid = 'events'::regclass))
     WHERE kind = 'ROUTINE' AND grantee <> owner`,
  );
}

/** Gives a role what a server needs, and takes the rest. It can add to an append-only table, and alter none. */
export async function grantServing(tx: Sql, role: string): Promise<void> {
  await checkServingRole(tx, role);
  await runEach(
    tx,
    `SELECT format('GRANT USAGE ON SCHEMA %I TO %I', current_schema(), $1::name) AS statement
     WHERE NOT has_schema_privilege($1, current_schema(), 'USAGE')
     UNION ALL
     SELECT format('REVOKE ALL ON %1$s %2$s FROM %3$I CASCADE; GRANT %4$s ON %1$s %2$s TO %3$I', kind, target, $1, ${TO_SERVE})
     FROM ${OURS} AS object`,
    [role],
  );
}

/** A role that serves gets what this transaction has added. Otherwise an upgrade would stop old and new servers alike. */
export async function extendServing(tx: Sql): Promise<void> {
  await runEach(
    tx,
    `SELECT format('GRANT %s ON %s %s TO %s', ${TO_SERVE}, kind, target, grantee::regrole) AS statement
     FROM ${OURS} AS object, aclexplode((SELECT relacl FROM pg_class WHERE oid = 'events'::regclass)) AS serving
     WHERE privilege_type = 'INSERT' AND grantee <> owner AND written_by = pg_current_xact_id()::xid`,
  );
}

/** Whether this session's role can use every table, as a server must. */
export async function mayServe(sql: Sql): Promise<boolean> {
  const closed = await sql.query(
    `SELECT FROM ${OURS} AS object WHERE CASE kind WHEN 'TABLE' THEN NOT has_table_privilege(oid, 'SELECT') END`,
  );
  return closed.length === 0;
}

/**
 * Before PostgreSQL 16, a role that may create roles can make itself a member of any but a superuser. The server's
 * files, programs and configuration each lead to a superuser's rights, and a session of a replica skips triggers.
 */
async function checkServingRole(tx: Sql, role: string): Promise<void> {
  const [found] = await tx.query<{ mighty: boolean }>(
    `SELECT EXISTS (
       SELECT FROM pg_roles AS other WHERE pg_has_role(role.oid, other.oid, 'MEMBER') AND (
         other.rolsuper OR other.rolcreaterole
         OR other.rolname IN ('pg_execute_server_program', 'pg_write_server_files', 'pg_read_server_files')
         OR has_function_privilege(other.oid, 'lo_export(oid, text)', 'EXECUTE')
         OR has_parameter_privilege(other.oid, 'session_replication_role', 'SET')
         OR EXISTS (SELECT FROM pg_parameter_acl WHERE has_parameter_privilege(other.oid, parname, 'ALTER SYSTEM'))
         OR other.oid IN (SELECT owner FROM ${OURS} AS object)
         OR other.oid = (SELECT nspowner FROM pg_namespace WHERE nspname = current_schema())
         OR other.oid = (SELECT datdba FROM pg_database WHERE datname = current_database()))
     ) AS mighty FROM pg_roles AS role WHERE rolname = $1`,
    [role],
  );
  if (!found) throw new UserError(`There is no role "${role}". Make it first, with CREATE ROLE … LOGIN.`);
  if (found.mighty) {
    throw new UserError(
      `The role "${role}" could switch the guards off. Serve as one that is no superuser, cannot create roles, ` +
        "cannot reach the server's files, programs or configuration, cannot set session_replication_role, and " +
        'owns neither the tables nor their schema or database, by itself or through another role.',
    );
  }
}

async function runEach(tx: Sql, query: string, parameters?: unknown[]): Promise<void> {
  const rows = await tx.query<{ statement: string }>(query, parameters);
  if (rows.length > 0) await tx.query(rows.map(({ statement }) => statement).join(';\n'));
}
