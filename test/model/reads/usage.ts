import { consumptions, sum, usage } from '../naive/figures';
import { ONE_CREDIT, parseCost, showCost } from '../naive/prices';
import type { Account, Body, Entry } from '../naive/state';
import { readList, type Run } from '../run';
import { LABELS } from '../steps/choices';
import { aLimit } from './account';
import { BY_DATE, groups } from './grouping';
import { aWindow } from './window';

type KeyOf = (entry: Entry) => string | null;

const field =
  (name: string): KeyOf =>
  (entry) =>
    entry.fields[name];
const labelled =
  (key: string): KeyOf =>
  (entry) =>
    entry.fields.labels?.[key] ?? null;
const cost = (entry: Entry) => (entry.fields.cost ? parseCost(entry.fields.cost) : usage(entry) * ONE_CREDIT);
const signed = (value: bigint) => (value < 0n ? `-${showCost(-value)}` : showCost(value));

/** A grouping and filters that may go together. A filter mostly asks for what some consumption has. */
function aQuestion({ dice }: Run, entries: Entry[]) {
  const label = dice.pick(Object.keys(LABELS));
  const use = dice.weighted([2, 'none'], [1, 'grouping'], [1, 'filter']);
  const others = { agent: field('agent_id'), member: field('member_id'), price: field('price') };
  const [group_by, keyOf]: [string, KeyOf] =
    use === 'grouping'
      ? [`label:${label}`, labelled(label)]
      : dice.pick(Object.entries({ ...BY_DATE, model: field('model'), ...(use === 'none' && others) }));

  const like = dice.pick(entries);
  const names = (use === 'none' ? ['model', 'agent_id', 'price'] : ['model']).filter(() => dice.chance(30));
  const filter: Body = Object.fromEntries(names.map((name) => [name, like?.fields[name] ?? 'other']));
  const value = dice.pick(LABELS[label]!);
  const matches = (entry: Entry) =>
    names.every((name) => entry.fields[name] === filter[name]) &&
    (use !== 'filter' || labelled(label)(entry) === value);
  return { query: { group_by, ...filter, label: use === 'filter' ? `${label}:${value}` : undefined }, keyOf, matches };
}

function rowOf(key: string | null, group: Entry[], showsMargin: boolean) {
  const count = (name: string) => sum(group, ({ fields }) => BigInt(fields[name] ?? 0));
  const markedUp = showsMargin ? group.filter(({ fields }) => fields.base_cost) : [];
  const base = sum(markedUp, ({ fields }) => parseCost(fields.base_cost));
  return {
    key,
    consumed: sum(group, usage),
    event_count: group.length,
    cost: showCost(sum(group, cost)),
    input_tokens: count('input_tokens'),
    cached_input_tokens: count('cached_input_tokens'),
    output_tokens: count('output_tokens'),
    base_cost: markedUp.length > 0 ? showCost(base) : null,
    margin: markedUp.length > 0 ? signed(sum(markedUp, cost) - base) : null,
  };
}

export function readUsage(run: Run, near: Account) {
  const { dice, world } = run;
  const { from, to, covers } = aWindow(run, near, 'dates');
  const account = dice.chance(50) ? near : undefined;
  const caller = dice.pick([undefined, ...world.boundKeys.filter((key) => key.account === account && !key.memberId)]);
  const entries = (account ? [account] : world.accounts).flatMap(consumptions).filter(covers);
  const { query, keyOf, matches } = aQuestion(run, entries);
  const order = dice.pick([undefined, 'cost']);

  const found = groups(entries.filter(matches), keyOf);
  const size = (group: Entry[]) => sum(group, order ? cost : usage);
  if (!(query.group_by in BY_DATE)) {
    found.sort(([a, one], [b, other]) => Number(size(other) - size(one)) || Number(a === null) - Number(b === null));
  }
  const rows = found.map(([key, group]) => rowOf(key, group, !caller));
  const page = { account: account?.externalId, from, to, order, limit: aLimit(run, rows.length), caller };
  return readList(run, '/v1/reports/usage', { ...query, ...page }, rows);
}

export function readLabels(run: Run, near: Account) {
  const account = run.dice.chance(50) ? near : undefined;
  const entries = (account ? [account] : run.world.accounts).flatMap(consumptions);
  const keys = [...new Set(entries.flatMap(({ fields }) => Object.keys(fields.labels ?? {})))].sort();
  const query = { account: account?.externalId, limit: aLimit(run, keys.length) };
  return readList(
    run,
    '/v1/reports/labels',
    query,
    keys.map((key) => ({ key })),
  );
}
