import type { Sql } from '@app/database';
import { READ_MODELS } from '@app/projections';

/**
 * Hides each read model behind an empty temporary table of the same name until the transaction ends, so that the very
 * statements of a live write fill those instead. Returns the quoted schema under which the real ones are still found.
 */
export async function shadowReadModels(tx: Sql): Promise<string> {
  const [{ schema } = { schema: 'public' }] = await tx.query<{ schema: string }>(
    `SELECT relnamespace::regnamespace::text AS schema FROM pg_class WHERE oid = 'events'::regclass`,
  );
  const shadows = READ_MODELS.map(
    (table) => `CREATE TEMPORARY TABLE ${table} (LIKE ${schema}.${table} INCLUDING ALL) ON COMMIT DROP`,
  );
  // Temporary tables come first by default, but a role's own search path may put them last.
  await tx.query([`SET LOCAL search_path = pg_temp, ${schema}`, ...shadows].join(';\n'));
  return schema;
}
