import type { BulkInsert, Sql } from '@app/database';

export interface IdempotencyKey {
  readonly account_id: string;
  readonly idempotency_key: string;
  readonly idempotency_space: string;
}

/** A key that has been used: by which command, and which of the account's events answered it. */
export interface UsedKey extends IdempotencyKey {
  readonly fingerprint: string;
  readonly version: number;
}

export async function readUsedKeys(sql: Sql, keys: readonly IdempotencyKey[]): Promise<UsedKey[]> {
  if (keys.length === 0) return [];
  const matches = `account_id = wanted.account_id
    AND idempotency_key = wanted.idempotency_key AND idempotency_space = wanted.idempotency_space`;
  return sql.query<UsedKey>(
    `SELECT wanted.*, used.*
     FROM json_to_recordset($1) AS wanted (account_id uuid, idempotency_key text, idempotency_space text), LATERAL (
       SELECT details ->> 'fingerprint' AS fingerprint, version FROM events WHERE ${matches}
       UNION ALL
       SELECT fingerprint, version FROM idempotency_aliases WHERE ${matches}
       LIMIT 1
     ) AS used`,
    [JSON.stringify(keys)],
  );
}

/** Remembers keys that were answered by an earlier command's event. */
export function addAliases(aliases: readonly UsedKey[]): BulkInsert {
  return {
    sql: (rows) =>
      `INSERT INTO idempotency_aliases SELECT * FROM json_populate_recordset(NULL::idempotency_aliases, ${rows})`,
    rows: aliases,
  };
}
