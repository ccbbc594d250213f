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

/** Remembers keys that were answered by an earlier command's event. */
export function addAliases(aliases: readonly UsedKey[]): BulkInsert {
  return {
    rows: new Rows(USED_KEY, aliases),
    clause: ({ select }) =>
      `aliased AS (INSERT INTO idempotency_aliases (${Object.keys(USED_KEY).join(', ')}) ${select})`,
  };
}
