// What must hold of the service's own tables, whatever the model says. SQL sees them without catching an account up.
import type { Client } from 'pg';
import type { Ledger } from '../support';
import { compare } from './expectation';
import { iso } from './naive/calendar';
import type { Account } from './naive/state';

const BROKEN_INVARIANTS = `
  SELECT account_id::text, invariant
  FROM wallets w,
    LATERAL (SELECT coalesce(sum(delta), 0) AS deltas FROM events WHERE account_id = w.account_id) e,
    LATERAL (SELECT coalesce(sum(remaining), 0) AS remaining, coalesce(sum(held), 0) AS pinned,
                    bool_and(held BETWEEN 0 AND remaining AND remaining <= amount) AS bounded
             FROM grants WHERE account_id = w.account_id) g,
    LATERAL (SELECT coalesce(sum(amount), 0) AS reserved FROM holds WHERE account_id = w.account_id AND status = 'open') h,
    LATERAL (VALUES
      ('the balance is the sum of the deltas', w.balance = e.deltas),
      ('the balance is the grants less the debt', w.balance = g.remaining - w.debt AND w.debt >= 0),
      ('held is what the open holds reserved', w.held = h.reserved AND g.pinned <= h.reserved),
      ('a grant has no more held than left, and no more left than given', g.bounded)
    ) AS checks (invariant, holds)
  WHERE NOT holds
  UNION ALL
  SELECT NULL, 'the debits of all other ledger accounts, less their credits, are what the wallets have'
  FROM (
    -- In this form a cluster reads both tables of a shard in one snapshot, which matters while the sweeper writes.
    SELECT shard_key, amount * ((debit <> 'wallets')::int - (credit <> 'wallets')::int) AS owed FROM ledger_postings
    UNION ALL SELECT account_id, -balance FROM wallets
  ) AS sides
  HAVING sum(owed) <> 0`;

export async function checkInvariants(database: Client): Promise<void> {
  const { rows } = await database.query({ name: 'invariants', text: BROKEN_INVARIANTS });
  expect(rows).toEqual([]);
}

/** The journal has each alert as an event, from which its webhook is sent. The account must have caught up. */
export async function checkAlerts(database: Client, account: Account): Promise<void> {
  const { rows } = await database.query(
    `SELECT type, details AS data, coalesce(due_at, recorded_at) AS at FROM events
     WHERE account_id = $1 AND type IN ('grant_used', 'member_used', 'grant_expiring') ORDER BY version`,
    [account.id],
  );
  const sent = rows.map((row) => ({ ...row, at: iso(row.at) }));
  const expected = account.alerts.map((alert) => ({ ...alert, at: iso(alert.at) }));
  compare(sent, expected, 'alerts');
}

const TABLES = [
  'wallets',
  'terms',
  'grants',
  'holds',
  'members',
  'daily_usage',
  'member_usage',
  'label_usage',
  'conversation_entries',
  'member_days',
  'daily_members',
  'daily_refunds',
  'daily_movements',
  'daily_revenue',
  'agent_names',
  'rollups',
];

const USAGE_SUMS =
  'event_count consumed uncharged input_tokens cached_input_tokens output_tokens marked_up base_cost margin'
    .split(' ')
    .map((name) => `sum(${name}) AS ${name}`)
    .join(', ');

/** Which lane a transaction wrote to is an accident, so those tables count by their sums. */
const READ_MODELS: Record<string, string> = {
  ...Object.fromEntries(TABLES.map((table) => [table, `TABLE ${table}`])),
  ledger_usage: `SELECT dimension, day, key, ${USAGE_SUMS} FROM ledger_usage GROUP BY dimension, day, key`,
  ledger_labels: `SELECT label, value, day, model, ${USAGE_SUMS} FROM ledger_labels GROUP BY label, value, day, model`,
  ledger_postings: 'SELECT day, debit, credit, sum(amount) AS amount FROM ledger_postings GROUP BY day, debit, credit',
  ledger_revenue: `SELECT day, currency, sum(paid) AS paid, sum(earned) AS earned, sum(expired) AS expired,
                          sum(reversed) AS reversed, sum(adjusted) AS adjusted
                   FROM ledger_revenue GROUP BY day, currency`,
};

async function dumpReadModels(database: Client): Promise<Record<string, string[]>> {
  const dump: Record<string, string[]> = {};
  for (const [name, query] of Object.entries(READ_MODELS)) {
    const { rows } = await database.query(`SELECT to_jsonb(t)::text AS line FROM (${query}) t ORDER BY line`);
    dump[name] = rows.map((row) => row.line);
  }
  return dump;
}

export async function checkVerifyAndRebuild(ledger: Ledger, database: Client): Promise<void> {
  expect(await ledger.cli(['verify'])).toEqual(expect.objectContaining({ code: 0 }));

  const live = await dumpReadModels(database);
  await database.query(
    Object.keys(READ_MODELS)
      .map((table) => `DELETE FROM ${table}`)
      .join(';'),
  );
  expect(await ledger.cli(['rebuild'])).toEqual(expect.objectContaining({ code: 0 }));
  expect(await dumpReadModels(database)).toEqual(live);
}
