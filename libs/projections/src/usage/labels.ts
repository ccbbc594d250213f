import type { Sql } from '@app/database';
import type { Day, EventOf } from '@app/domain';
import { SUM_COLUMNS, type UsageSums } from './sums';

/** A consumption counts once under each of its labels, so labels cannot be combined. */
export type LabelUsage = { label: string; value: string; day: Day; model: string | null } & UsageSums;

export const LABEL_USAGE = { label: 'text', value: 'text', day: 'date', model: 'text', ...SUM_COLUMNS } as const;

export function labelsOf({ data }: EventOf<'consume'>): [label: string, value: string][] {
  return data.labels ? Object.entries(data.labels) : [];
}

/** Steps from one label to the next, past however many values each has. */
const OF_ACCOUNT = `
  WITH RECURSIVE labels (key) AS (
    (SELECT label FROM label_usage WHERE account_id = $3 AND label > $1 ORDER BY label LIMIT 1)
    UNION ALL
    SELECT (SELECT label FROM label_usage WHERE account_id = $3 AND label > key ORDER BY label LIMIT 1)
    FROM labels WHERE key IS NOT NULL
  )
  SELECT key FROM labels WHERE key IS NOT NULL LIMIT $2`;

const OF_LEDGER = `SELECT DISTINCT key FROM ledger_usage WHERE dimension = 'label' AND key > $1 ORDER BY key LIMIT $2`;

/** The keys of the labels that an account's consumptions have had, or any account's, in order. */
export function readLabelKeys(
  sql: Sql,
  accountId: string | undefined,
  { after = '', limit }: { readonly after?: string; readonly limit: number },
): Promise<{ key: string }[]> {
  return accountId ? sql.query(OF_ACCOUNT, [after, limit, accountId]) : sql.query(OF_LEDGER, [after, limit]);
}
