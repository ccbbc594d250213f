import type { Sql } from '@app/database';
import type { Day } from '@app/domain';
import { FLOWS, type KeyedFlows, type RevenueRow, rollForward, rowOf, type TimeStep } from './roll-forward';

export interface AccountNames {
  readonly external_id: string | null;
  readonly name: string | null;
}

export interface RevenuePage {
  readonly from: Day;
  readonly to: Day;
  readonly currency?: string;
  readonly after: readonly [key: string, currency: string] | undefined;
  readonly limit: number;
}

/** For a query whose `$1` is the range's first day. */
const SUMS = [
  'coalesce(sum(paid - earned - expired - reversed - adjusted) FILTER (WHERE day < $1), 0) AS opening',
  ...FLOWS.map((flow) => `coalesce(sum(${flow}) FILTER (WHERE day >= $1), 0) AS ${flow}`),
].join(', ');

type Sums = KeyedFlows & { opening: bigint };

/** Reads a few rows for each day and currency, however many events and accounts there are. */
export async function readRevenueByTime(sql: Sql, step: TimeStep, page: RevenuePage): Promise<RevenueRow[]> {
  const { from, to, currency, after, limit } = page;
  const first = after && after[0] > from ? after[0] : from;
  // All days before the first fall under its key, and make its opening.
  const sums = await sql.query<Sums>(
    `SELECT date_trunc($3, greatest(day, $1)::timestamp)::date AS key, currency, ${SUMS}
     FROM ledger_revenue WHERE day <= $2 AND ($4::text IS NULL OR currency = $4) GROUP BY 1, 2 ORDER BY 1, 2`,
    [first, to, step, currency],
  );
  const openings = sums.flatMap(({ currency, opening }): [string, bigint][] => (opening ? [[currency, opening]] : []));

  const rows: RevenueRow[] = [];
  for (const row of rollForward({ step, first, last: to }, sums, openings)) {
    if (after && row.key === after[0] && row.currency <= after[1]) continue;
    if (rows.push(row) === limit) break;
  }
  return rows;
}

export async function readRevenueByAccount(sql: Sql, page: RevenuePage): Promise<(RevenueRow & AccountNames)[]> {
  const { from, to, currency, after, limit } = page;
  const sums = await sql.query<Sums>(
    `SELECT * FROM (
       SELECT account_id AS key, currency, ${SUMS} FROM daily_revenue
       WHERE day <= $2 AND ($4::text IS NULL OR currency = $4) ${after ? 'AND (account_id, currency) > ($5, $6)' : ''}
       GROUP BY account_id, currency
     ) AS sums
     WHERE ${['opening', ...FLOWS].map((figure) => `${figure} <> 0`).join(' OR ')}
     ORDER BY key, currency LIMIT $3`,
    [from, to, limit, currency, ...(after ?? [])],
  );
  // Read apart, as a cluster has the names on another node.
  const accounts = await sql.query<AccountNames & { id: string }>(
    'SELECT id, external_id, name FROM accounts WHERE id = ANY ($1)',
    [sums.map(({ key }) => key)],
  );
  const names = new Map(accounts.map(({ id, ...named }) => [id, named]));
  return sums.map((row) => ({ ...rowOf(row.opening, row), external_id: null, name: null, ...names.get(row.key) }));
}
