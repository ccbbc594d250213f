import { hash } from 'node:crypto';
import { configure } from 'safe-stable-stringify';
import type { MigrationInterface, QueryRunner } from 'typeorm';

interface Earlier {
  type: string;
  recorded_at: string;
  data: { url?: string };
}

const iso = (column: string): string => `to_char(${column} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;

/** What there is already, oldest first. `turn` keeps a plan's versions, and a key's two changes, in their order. */
const EARLIER = `
  SELECT type, ${iso('at')} AS recorded_at, data FROM (
    SELECT 'plan_set' AS type, changed_at AS at, max(changed_at) OVER versions AS turn, 1 AS kind,
      lpad(id::text, 10, '0') AS id,
      json_build_object('code', code, 'version', row_number() OVER versions, 'name', name,
        'monthly_credits', monthly_credits, 'rollover_limit', rollover_limit, 'is_pro', is_pro) AS data
    FROM plan_versions WINDOW versions AS (PARTITION BY code ORDER BY id)
    UNION ALL
    SELECT 'key_created', created_at, created_at, 2, id::text,
      json_build_object('id', id, 'name', name, 'scopes', scopes, 'account_id', account_id, 'rate_limit', rate_limit,
        'expires_at', ${iso('expires_at')}, 'created_at', ${iso('created_at')})
    FROM api_keys
    UNION ALL
    SELECT 'key_revoked', revoked_at, greatest(created_at, revoked_at), 3, id::text,
      json_build_object('id', id, 'name', name, 'revoked_at', ${iso('revoked_at')})
    FROM api_keys WHERE revoked_at IS NOT NULL
    UNION ALL
    SELECT 'webhook_created', created_at, created_at, 4, id::text, json_build_object('id', id, 'url', url, 'events', events)
    FROM webhooks
  ) AS earlier ORDER BY turn, kind, id`;

export class ChangeLog1790000000007 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- Who changed what lies outside the journal: plans, prices, keys and webhooks. One chain of hashes.
      CREATE TABLE changes (
        number        bigint PRIMARY KEY CHECK (number > 0),
        type          text NOT NULL,
        recorded_at   timestamptz NOT NULL,
        actor         text NOT NULL,
        data          json NOT NULL,
        previous_hash bytea,
        hash          bytea NOT NULL
      );
      CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON changes
        FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
      ALTER TABLE changes ENABLE ALWAYS TRIGGER append_only`);

    await runner.query(
      `INSERT INTO changes
       SELECT number, type, recorded_at, actor, data, decode(previous_hash, 'hex'), decode(hash, 'hex')
       FROM json_to_recordset($1) AS change
         (number bigint, type text, recorded_at timestamptz, actor text, data json, previous_hash text, hash text)`,
      [JSON.stringify(chained((await runner.query(EARLIER)) as Earlier[]))],
    );
  }

  down(): Promise<void> {
    return Promise.reject(new Error('The change log is never dropped. Restore a backup instead.'));
  }
}

/** A migration imports nothing of the ledger, so that it does the same in every later release. */
function chained(earlier: Earlier[]): object[] {
  const canonical = configure({ deterministic: true });
  let previous_hash: string | null = null;
  return earlier.map(({ type, recorded_at, data: { url, ...rest } }, index) => {
    // A URL's path, query and user may hold a secret.
    const data = url === undefined ? rest : { ...rest, origin: new URL(url).origin };
    const content = { number: index + 1, type, recorded_at, actor: 'system', data, previous_hash };
    previous_hash = hash('sha256', canonical(content));
    return { ...content, hash: previous_hash };
  });
}
