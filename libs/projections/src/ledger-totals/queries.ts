import type { Sql } from '@app/database';
import { dayOf, type Instant } from '@app/domain';
import { grouped, type Grouping, type GroupPage, paged, type UsageGroup } from '../usage/grouping';
import { type DayRange, lastInstant } from '../usage/part-days';

export interface LedgerAccountTotals {
  readonly name: string;
  readonly debits: bigint;
  readonly credits: bigint;
}

/** Usage over all accounts. */
export function readLedgerUsage(sql: Sql, { from, to }: DayRange, page: GroupPage): Promise<UsageGroup[]> {
  const usage = `SELECT * FROM (${sourceOf(page.by)}) AS source WHERE day BETWEEN $1 AND $2`;
  return sql.query(...paged(grouped([usage, [from ?? '-infinity', to ?? 'infinity']], page.by), page));
}

/** Only priced consumptions are counted by price. The others are what is left of all, which are counted by model. */
const BY_PRICE = `
  SELECT day, key AS price, consumed, event_count FROM ledger_usage WHERE dimension = 'price'
  UNION ALL SELECT day, NULL, -consumed, -event_count FROM ledger_usage WHERE dimension = 'price'
  UNION ALL SELECT day, NULL, consumed, event_count FROM ledger_usage WHERE dimension = 'model'`;

/** Likewise for the consumptions that name a member. */
const BY_MEMBER = `
  SELECT day, member_id, consumed, event_count FROM member_usage
  UNION ALL SELECT day, NULL, -consumed, -event_count FROM member_usage
  UNION ALL SELECT day, NULL, consumed, event_count FROM ledger_usage WHERE dimension = 'model'`;

function sourceOf(by: Grouping): string {
  if (by === 'member') return BY_MEMBER;
  if (by === 'price') return BY_PRICE;
  const [dimension, column] = by === 'agent' ? ['agent', 'agent_id'] : ['model', 'model'];
  return `SELECT day, key AS ${column}, consumed, event_count FROM ledger_usage WHERE dimension = '${dimension}'`;
}

/**
 * The ledger accounts that credits have moved through, by name. With `asOf`, its day is taken whole, and what took
 * effect later that day is taken off again.
 */
export function readLedgerAccounts(sql: Sql, asOf?: Instant): Promise<LedgerAccountTotals[]> {
  return sql.query(
    `WITH moves AS (
       SELECT debit, credit, amount FROM ledger_postings WHERE day <= $1
       UNION ALL
       SELECT debit, credit, -abs(delta) FROM events
       WHERE $2::timestamptz < $3::timestamptz AND sequence IS NOT NULL
         AND ((due_at IS NULL AND recorded_at > $2 AND recorded_at <= $3) OR (due_at > $2 AND due_at <= $3))
     )
     SELECT (CASE WHEN starts_with(account, 'wallet') THEN 'wallets' ELSE account END) COLLATE "C" AS name,
       sum(debited) AS debits, sum(credited) AS credits
     FROM moves, LATERAL (VALUES (debit, amount, 0), (credit, 0, amount)) AS posting (account, debited, credited)
     GROUP BY 1 HAVING sum(debited) > 0 OR sum(credited) > 0 ORDER BY 1`,
    asOf ? [dayOf(asOf), asOf, lastInstant(dayOf(asOf))] : ['infinity', null, null],
  );
}
