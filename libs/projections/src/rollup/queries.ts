import type { Sql } from '@app/database';
import { DAY, type Day, daysBetween } from '@app/domain';
import type { DayRange } from '../usage/part-days';
import { monthsBetween, ROLLUP_DAYS, ROLLUP_MONTHS } from './projection';

export interface Spender {
  readonly account_id: string;
  readonly external_id: string | null;
  readonly name: string | null;
  readonly email: string | null;
  readonly consumed: bigint;
  readonly event_count: number;
}

export interface RollupRow extends Spender {
  readonly refunded: bigint;
}

export interface RollupPage {
  readonly after?: readonly [consumed: string, accountId: string];
  readonly limit: number;
}

const consumedSince = (day: string): string => `sum_since(${day}, last_day, last_day_consumed, earlier_consumed)`;
const countSince = (day: string): string => `sum_since(${day}, last_day, last_day_count, earlier_count)`;

// $1 is the first day, or null for all time. The planner folds each CASE to one branch.
const CONSUMED = `CASE WHEN $1::date IS NULL THEN consumed ELSE ${consumedSince('$1')} END`;
const COUNT = `CASE WHEN $1::date IS NULL THEN event_count ELSE ${countSince('$1')} END`;
const HAS_CONSUMED = '($1::date IS NULL OR last_day >= $1)';

interface Slice {
  readonly offset: number;
  readonly limit: number;
}

/** How many accounts are looked at first, for each one up to the end of the page. */
const CANDIDATES = 6;

/** The accounts that consumed on or after a day of the last 30, or ever: largest first, and how many there are. */
export async function readTopSpenders(
  sql: Sql,
  since: Day | undefined,
  today: Day,
  slice: Slice,
): Promise<{ total: number; spenders: Spender[] }> {
  const count = sql.query<{ count: number }>(
    `SELECT coalesce(sum(event_count), 0)::bigint AS count FROM ledger_usage WHERE dimension = 'latest' AND day >= $1`,
    [since ?? '-infinity'],
  );
  // `at_most` says little about a few days.
  const isMonth = since !== undefined && daysBetween(since, today) > ROLLUP_DAYS / 2;
  const [[all], spenders] = await Promise.all([
    count,
    isMonth ? rankLikely(sql, since, slice) : rankAll(sql, since, slice),
  ]);
  return { total: all?.count ?? 0, spenders };
}

/** Ranks the accounts that could have consumed most. That settles the page if its last account beats what any other could. */
async function rankLikely(sql: Sql, since: Day, slice: Slice): Promise<Spender[]> {
  const { offset, limit } = slice;
  const rows = await sql.query<Spender & { is_settled: boolean }>(
    withNames(
      `WITH candidates AS MATERIALIZED (
         SELECT account_id, ${CONSUMED} AS consumed, (${COUNT})::bigint AS event_count, at_most
         FROM rollups WHERE ${HAS_CONSUMED} ORDER BY at_most DESC LIMIT $4
       ), ranked AS (SELECT * FROM candidates ORDER BY consumed DESC, account_id LIMIT $2 OFFSET $3)
       SELECT account_id, consumed, event_count,
         (SELECT count(*) FROM candidates) < $4 OR consumed > (SELECT min(at_most) FROM candidates) AS is_settled
       FROM ranked`,
    ),
    [since, limit, offset, Math.min(CANDIDATES * (offset + limit), Number.MAX_SAFE_INTEGER)],
  );
  const last = rows.at(-1);
  return !last || last.is_settled ? rows : rankAll(sql, since, slice, last.consumed);
}

/** @param least what the page's last account is known to have consumed at least */
function rankAll(sql: Sql, since: Day | undefined, { offset, limit }: Slice, least?: bigint): Promise<Spender[]> {
  // Only the figure that ranks is worked out for every account; the rest is looked up for the page.
  return sql.query(
    withNames(
      `WITH top AS MATERIALIZED (
         SELECT account_id FROM rollups WHERE ${HAS_CONSUMED} AND ($4::float8 IS NULL OR at_most >= $4)
         ORDER BY ${CONSUMED} DESC, account_id LIMIT $2 OFFSET $3
       )
       SELECT account_id, ${CONSUMED} AS consumed, (${COUNT})::bigint AS event_count
       FROM rollups WHERE account_id = ANY (ARRAY(SELECT account_id FROM top))`,
    ),
    [since, limit, offset, least?.toString()],
  );
}

/** The page is found first, as a cluster has the names on another node. */
function withNames(page: string): string {
  return `WITH page AS MATERIALIZED (${page})
    SELECT * FROM page, LATERAL (SELECT external_id, name, email FROM accounts WHERE id = account_id LIMIT 1) AS account
    ORDER BY consumed DESC, account_id`;
}

const IN_RANGE = '($1::date IS NULL OR day >= $1) AND ($2::date IS NULL OR day <= $2)';

const FROM_ROLLUPS = `
  SELECT * FROM (
    SELECT account_id,
      ${CONSUMED} - CASE WHEN $2::date IS NULL THEN 0 ELSE ${consumedSince('$2 + 1')} END AS consumed,
      ${COUNT} - CASE WHEN $2::date IS NULL THEN 0 ELSE ${countSince('$2 + 1')} END AS event_count
    FROM rollups WHERE ${HAS_CONSUMED}
  ) AS sums WHERE $2::date IS NULL OR event_count > 0`;

const inMonth = (figure: string): string => `
  CASE WHEN last_day <= $2 THEN last_day_${figure} ELSE 0 END + coalesce((monthly_${figure} ->> $6)::numeric, 0)`;

const FROM_MONTHS = `
  SELECT account_id, ${inMonth('consumed')} AS consumed, ${inMonth('count')} AS event_count
  FROM rollups WHERE last_day >= $1 AND (last_day <= $2 OR monthly_count ? $6)`;

const FROM_DAILY_USAGE = `
  SELECT account_id, sum(consumed) AS consumed, sum(event_count) AS event_count
  FROM daily_usage WHERE ${IN_RANGE} GROUP BY account_id`;

/** The accounts with a consumption or a refund in the range, by what they consumed, then by id. */
export function readRollup(sql: Sql, range: DayRange, today: Day, { after, limit }: RollupPage): Promise<RollupRow[]> {
  const month = monthOf(range, today);
  return sql.query(
    withNames(
      `SELECT * FROM (
         SELECT account_id, coalesce(consumed, 0) AS consumed, coalesce(refunded, 0) AS refunded,
           coalesce(event_count, 0)::bigint AS event_count
         FROM (${month ? FROM_MONTHS : isRecent(range, today) ? FROM_ROLLUPS : FROM_DAILY_USAGE}) AS consumptions
         FULL JOIN (
           SELECT account_id, sum(refunded) AS refunded FROM daily_refunds WHERE ${IN_RANGE} GROUP BY account_id
         ) AS refunds USING (account_id)
       ) AS totals
       WHERE $3::numeric IS NULL OR consumed < $3 OR (consumed = $3 AND account_id > $4::uuid)
       ORDER BY consumed DESC, account_id LIMIT $5`,
    ),
    [range.from, range.to, after?.[0], after?.[1], limit, ...(month ? [month] : [])],
  );
}

/** The calendar month that the range is, if it is one that `rollups` keeps. */
function monthOf({ from, to }: DayRange, today: Day): string | undefined {
  if (!from?.endsWith('-01') || to?.slice(0, 7) !== from.slice(0, 7)) return undefined;
  if (monthsBetween(from, today) >= ROLLUP_MONTHS) return undefined;
  return new Date(Date.parse(to) + DAY).getUTCDate() === 1 ? from.slice(0, 7) : undefined;
}

/** Whether `rollups` reaches both ends. A row's last day can be tomorrow, as an entry may be minutes ahead. */
function isRecent({ from, to }: DayRange, today: Day): boolean {
  return [from, to].every((day) => day === undefined || daysBetween(day, today) < ROLLUP_DAYS);
}
