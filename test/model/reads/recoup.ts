import { recordedAt } from '../naive/book';
import { DAY, midnightBefore } from '../naive/calendar';
import { available, consumptions, findMember, held, max, sum, usage, used } from '../naive/figures';
import { planOf } from '../naive/plans';
import type { Account } from '../naive/state';
import { read, type Run } from '../run';
import { byRank } from './grouping';

const DAYS_BACK = { daily: 0, weekly: 6, monthly: 29, all: Infinity };

export function readRecoupRollup(run: Run) {
  const { dice, world } = run;
  const [period, daysBack] = dice.pick(Object.entries(DAYS_BACK));
  const since = midnightBefore(world.now) - daysBack * DAY;
  const rows = world.accounts
    .map((account) => {
      const events = consumptions(account).filter((entry) => entry.occurredAt >= since);
      const who = { account_id: account.id, account_name: account.name, account_email: null };
      const total = sum(events, usage);
      return { ...who, total_credits_deducted: total, total_credits_deducted_cents: total, event_count: events.length };
    })
    .filter((row) => row.event_count > 0)
    .sort(byRank('total_credits_deducted_cents'));
  const { limit, page } = dice.chance(70) ? { limit: 100, page: 1 } : { limit: 2, page: dice.int(1, 3) };
  const expected = { total_count: rows.length, rows: rows.slice((page - 1) * limit, page * limit) };
  return read(run, '/api/admins/credits/rollup', { period, limit, page }, expected);
}

export function readRecoupBalance(run: Run, account: Account) {
  const remaining = max(0n, available(account));
  const spent = used(account) + held(account);
  const organizations = run.world.accounts.filter((other) => findMember(other, account.id));
  const latest = account.entries.at(-1);
  const untouched = !latest || (account.entries.length === 1 && latest.fields.category === 'plan');
  return read(
    run,
    `/api/accounts/${account.id}/credits`,
    {},
    {
      account_id: account.id,
      remaining_credits: remaining,
      used_credits: spent,
      total_credits: remaining + spent,
      is_pro: [account, ...organizations].some((payer) => planOf(payer)?.is_pro),
      timestamp: untouched ? null : recordedAt(account, latest),
    },
  );
}
