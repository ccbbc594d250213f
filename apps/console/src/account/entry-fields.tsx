import type { ReactNode } from 'react';
import { AccountLink } from '../accounts/account-link';
import type { Entry } from '../api/api';
import type { Cell } from '../csv/to-csv';
import { grouped, groupedDecimal } from '../format/figures';
import { moneyLabel } from '../format/money';
import { namesLabel } from '../format/terms';
import { type Fact, Text, Time } from '../ui/values';

/** The fields that only some types of entry carry. */
export type CommandField = Exclude<
  { [Name in keyof Entry]-?: undefined extends Entry[Name] ? Name : never }[keyof Entry],
  'explanation'
>;

type Values = { [Name in CommandField]: NonNullable<Entry[Name]> };
type Views = { [Name in CommandField]: readonly [label: string, show: (value: Values[Name]) => ReactNode] };

const text = (value: string): ReactNode => <Text of={value} />;

/** A field that the API gains does not compile until it has a line here. The details and the CSV then have it. */
const VIEWS: Views = {
  category: ['Category', text],
  priority: ['Priority', grouped],
  expires_at: ['Expires', (time) => <Time of={time} />],
  stripe_invoice_id: ['Invoice', text],
  entry_id: ['Undoes entry', text],
  grant_id: ['Grant', text],
  hold_id: ['Hold', text],
  member_id: ['Member', (id) => <AccountLink id={id} />],
  description: ['Description', text],
  agent_id: ['Agent ID', text],
  agent_name: ['Agent', text],
  agent_type: ['Agent type', text],
  source: ['Source', text],
  provider: ['Provider', text],
  model: ['Model', text],
  asset_id: ['Asset', text],
  conversation_id: ['Conversation', text],
  input_tokens: ['Input tokens', grouped],
  cached_input_tokens: ['Cached tokens', grouped],
  output_tokens: ['Output tokens', grouped],
  tool_call_count: ['Tool calls', grouped],
  quantities: ['Quantities', (counts) => text(pairsLabel(counts, grouped))],
  price: ['Price', text],
  price_version: ['Price version', grouped],
  cost: ['Exact cost', groupedDecimal],
  overdraw: ['Overdraw', (on) => on && 'Booked whatever the balance, limits or status'],
  settled: ['Settled', (on) => on && 'Paid for elsewhere, so it moved no credits'],
  settled_amount: ['Counts as', grouped],
  paid: ['Paid', moneyLabel],
  payment_id: ['Payment', text],
  name: ['Name', text],
  starts_at: ['Starts', (time) => <Time of={time} />],
  only_for: ['Only for', (names) => text(namesLabel(names))],
  cache_write_tokens: ['Cache writes', grouped],
  cache_write_1h_tokens: ['1-hour writes', grouped],
  base_cost: ['Base cost', groupedDecimal],
  estimated: ['Estimated', (on) => on && 'Charged on an estimate, not on final counts'],
  labels: ['Labels', (labels) => text(pairsLabel(labels, (value) => value))],
};

const NAMES = Object.keys(VIEWS) as CommandField[];

function pairsLabel<Value>(pairs: Record<string, Value>, show: (value: Value) => string): string {
  return Object.entries(pairs)
    .map(([name, value]) => `${name} ${show(value)}`)
    .join(', ');
}

function factOf<Name extends CommandField>(name: Name, value: Values[Name] | null | undefined): Fact {
  const [label, show] = VIEWS[name];
  return [label, value == null ? undefined : show(value)];
}

export function commandFacts(entry: Entry): Fact[] {
  return NAMES.map((name) => factOf(name, entry[name]));
}

function cellOf(value: Entry[CommandField]): Cell {
  if (value == null) return undefined;
  return typeof value === 'string' || typeof value === 'number' ? value : JSON.stringify(value);
}

export const COMMAND_COLUMNS = Object.fromEntries(
  NAMES.map((name) => [name, (entry: Entry) => cellOf(entry[name])]),
) as Record<CommandField, (entry: Entry) => Cell>;
