import { exactly, instant, largestFirst } from '../expectation';
import { dayOf } from '../naive/calendar';
import { activeMembers, allowance, available, consumptions, max, min, sum, usage, used } from '../naive/figures';
import type { Account, Entry } from '../naive/state';
import { read, readList, type Run } from '../run';
import { aLimit } from './account';
import { BY_DATE, groups } from './grouping';
import { aWindow } from './window';

const userName = ({ world }: Run, id: string | null) =>
  world.accounts.find((account) => account.id === id)?.externalId ?? null;

const countUsers = (entries: Entry[]) => new Set(entries.map((entry) => entry.fields.member_id).filter(Boolean)).size;

function byModel(entries: Entry[], figures: (group: Entry[]) => unknown) {
  const models = groups(entries, (entry) => entry.fields.model ?? 'unknown');
  return exactly(Object.fromEntries(models.map(([model, group]) => [model, figures(group)])));
}

export function readPoolBalance(run: Run, account: Account) {
  const balance = available(account);
  const allowances = sum(activeMembers(account), (member) => allowance(account, member) ?? 0n);
  const allocated = max(0n, min(allowances, balance));
  const rule = account.terms.auto_replenish;
  const data = {
    organization_id: account.externalId,
    balance,
    allocated,
    unallocated: balance - allocated,
    auto_replenish: rule !== null,
    replenish_threshold: rule?.threshold ?? null,
    replenish_amount: rule?.amount ?? null,
  };
  return read(run, '/v1/credits/balance', { account_id: account.id }, { balance, data });
}

export async function readUserBalance(run: Run, account: Account) {
  const member = run.dice.pick(account.members);
  if (!member) return;
  const user_id = userName(run, member.id);
  const path = `/v1/credits/users/${user_id}/balance`;
  const query = { account_id: account.id };
  if (!member.active) return read(run, path, query, { error: { code: 'not_found' } }, 404);

  const balance = max(0n, min(allowance(account, member) ?? available(account), available(account)));
  const data = { user_id, balance, ...member.allocation, used_this_month: used(account, member) };
  return read(run, path, query, { data });
}

export function readGroupedUsage(run: Run, account: Account) {
  const { dice } = run;
  const { from, to, covers } = aWindow(run, account, 'dates or times');
  const member = dice.chance(25) ? dice.pick(account.members)?.id : undefined;
  const agent = dice.chance(20) ? 'scout' : undefined;
  const entries = consumptions(account)
    .filter(covers)
    .filter(({ fields }) => (!member || fields.member_id === member) && (!agent || fields.agent_id === agent));

  const group_by = dice.pick(['day', 'week', 'month', 'user', 'agent']);
  const key = group_by in BY_DATE ? 'date' : `${group_by}_id`;
  const keyOf =
    BY_DATE[group_by] ??
    (({ fields }: Entry) => (key === 'user_id' ? userName(run, fields.member_id) : fields.agent_id));
  const rows = groups(entries, keyOf).map(([value, group]) => ({
    [key]: value,
    total_credits: sum(group, usage),
    query_count: group.length,
    unique_users: countUsers(group),
    breakdown_by_model: byModel(group, (ofModel) => sum(ofModel, usage)),
  }));

  const days = entries.map((entry) => dayOf(entry.occurredAt)).sort();
  const date_range = { from: from?.slice(0, 10) ?? days[0] ?? null, to: to?.slice(0, 10) ?? days.at(-1) ?? null };
  const meta = { total_credits: sum(entries, usage), total_queries: entries.length, date_range };
  const filter = { account_id: account.id, date_from: from, date_to: to, user_id: member, agent_id: agent };
  const query = { ...filter, group_by, limit: aLimit(run, rows.length, 200) };
  const data = key === 'date' ? rows : largestFirst(rows, key, 'total_credits');
  return readList(run, '/v1/credits/usage', query, data, { meta });
}

export function readSummary(run: Run, account: Account) {
  const { start, end } = account.period;
  const entries = consumptions(account).filter(({ occurredAt }) => occurredAt >= start && occurredAt < end);
  const latestName = (agent: string | null) =>
    consumptions(account)
      .filter(({ fields }) => fields.agent_id === agent && fields.agent_name)
      .sort((a, b) => a.occurredAt - b.occurredAt)
      .at(-1)?.fields.agent_name;
  const agents = groups(entries, (entry) => entry.fields.agent_id)
    .filter(([agent_id]) => agent_id !== null)
    .map(([agent_id, group]) => ({
      agent_id,
      name: latestName(agent_id) ?? agent_id,
      credits_used: sum(group, usage),
      query_count: group.length,
    }));
  const data = {
    billing_period: { start: instant(start), end: instant(end - 1000) },
    total_credits_used: sum(entries, usage),
    total_queries: entries.length,
    active_users: countUsers(entries),
    most_used_agents: largestFirst(agents, 'agent_id', 'credits_used'),
    model_distribution: byModel(entries, (group) => ({ credits: sum(group, usage), queries: group.length })),
  };
  return read(run, '/v1/credits/summary', { account_id: account.id }, { data });
}
