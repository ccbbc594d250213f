import { type BulkInsert, type Columns, perKey, Rows, type Sql } from '@app/database';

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

const KEY = { account_id: 'uuid', idempotency_key: 'text', idempotency_space: 'text' } as const;
const USED_KEY: Columns<UsedKey> = { ...KEY, fingerprint: 'text', version: 'bigint' };

const HAS_KEY = 'idempotency_key = wanted.idempotency_key AND idempotency_space = wanted.idempotency_space';

export function readUsedKeys(sql: Sql, keys: readonly IdempotencyKey[]): Promise<UsedKey[]> {
  return perKey(
    sql,
    KEY,
    keys,
    (ofAccount) =>
      `SELECT wanted.*, details ->> 'fingerprint' AS fingerprint, version FROM events WHERE ${ofAccount} AND ${HAS_KEY}
       UNION ALL
       SELECT wanted.*, fingerprint, version FROM idempotency_aliases WHERE ${ofAccount} AND ${HAS_KEY}`,
  );
}

/** The sequences of the entries that answered a key in these spaces, or in any. */
export async function readSequencesOfKey(
  sql: Sql,
  accountId: string,
  key: string,
  spaces?: readonly string[],
): Promise<number[]> {
  const hasKey = 'account_id = $1 AND idempotency_key = $2 AND ($3::text[] IS NULL OR idempotency_space = ANY ($3))';
  const rows = await sql.query<{ sequence: number | null }>(
    `SELECT sequence FROM events WHERE ${hasKey}
     UNION ALL
     SELECT (SELECT sequence FROM events WHERE account_id = $1 AND version = alias.version)
     FROM idempotency_aliases AS alias WHERE ${hasKey}`,
    [accountId, key, spaces],
  );
  return rows.flatMap(({ sequence }) => sequence ?? []);
}

/** Remembers keys that were answered by an earlier command's event. */
export function addAliases(aliases: readonly UsedKey[]): BulkInsert {
  return {
    rows: new Rows(USED_KEY, aliases),
    clause: ({ select }) =>
      `aliased AS (INSERT INTO idempotency_aliases (${Object.keys(USED_KEY).join(', ')}) ${select})`,
  };
}
