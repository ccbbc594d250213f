import type { Dice } from '../support/dice';
import { EDGE_COSTS, EDGE_DAYS, EDGE_TIMES, ODD_TEXT, wideText } from './values';
import type { World } from './world';

const SOME_UUID = '019de810-1a87-72cc-b8bf-f9132aa07e91';

/** What the schemas do not say: a command is charged in just one of these ways, and some fields need another. */
const CHARGES = ['amount', 'cost', 'price'];
const COMPANIONS: Record<string, string> = {
  quantities: 'price',
  input_tokens: 'price',
  cached_input_tokens: 'input_tokens',
  cache_write_tokens: 'input_tokens',
  cache_write_1h_tokens: 'cache_write_tokens',
  output_tokens: 'price',
  tool_call_count: 'price',
  settled: 'amount',
  effective: 'plan',
  plan_credits_left: 'plan',
  member: 'account',
};

const withCompanions = (field?: string): string[] => (field ? [field, ...withCompanions(COMPANIONS[field])] : []);

/**
 * A value that fits a schema of the document, often at its limits. With `widest`, every text is as long as it may be.
 * Whatever names something names what exists. With a `focus`, an object has that field and few others.
 */
export function validValues(dice: Dice, world: World, path: string, widest: boolean, focus?: string) {
  const { pool, users, ids, now } = world;
  const account = () => (dice.chance(85) ? pool : dice.pick(users));
  const nameOf = ({ id, name }: { id: string; name: string }) => dice.pick([id, name]);
  const member = () => nameOf(dice.pick(users));
  const text = (most = 255) =>
    widest || dice.chance(10)
      ? wideText(dice, most)
      : dice.chance(30)
        ? dice.pick(ODD_TEXT)
        : `text-${dice.int(0, 1e6)}`;
  const time = () => (dice.chance(50) ? now : dice.pick(EDGE_TIMES));
  const day = () => (dice.chance(30) ? now.slice(0, 10) : dice.pick(EDGE_DAYS));
  const bound = () => dice.pick([day, time])();
  const listed = /(entries|grants|holds|keys|webhooks)\/\{id\}/.exec(path)?.[1] as keyof typeof ids | undefined;

  const byName: Record<string, () => unknown> = {
    account: () => nameOf(account()),
    subject: () => nameOf(account()),
    account_id: () => account().id,
    member,
    user_id: member,
    plan: () => dice.pick(world.plans),
    entry_id: () => dice.pick((path.endsWith('/adjustments') || dice.chance(15) ? ids.grants : ids.entries).slice(-3)),
    grant_id: () => dice.pick(ids.grants.slice(-3)),
    delta: () => dice.pick([-1, 1]) * (dice.chance(25) ? 1e15 : dice.int(1, 20)),
    payment_id: () => (dice.chance(50) ? world.payment : text()),
    currency: () => dice.pick(['USD', 'jpy', 'KWD']),
    cost: () => (dice.chance(50) ? dice.pick(EDGE_COSTS) : `${dice.int(0, 20)}.${dice.int(0, 9999)}`),
    price: () => dice.pick(world.prices),
    quantities: () => ({ [dice.chance(85) ? 'images' : text()]: dice.pick([0, 1, 7, 1e15]) }),
    expires_at: () => (dice.chance(50) ? new Date(Date.parse(now) + 1).toISOString() : time()),
    url: () => `${world.receiverUrl}/${text()}`,
    specversion: () => '1.0',
    time,
    from: bound,
    to: bound,
    date_from: bound,
    date_to: bound,
    group_by: () => 'label:feature',
    label: () => `feature:${text()}`,
    Prefer: () => 'return=minimal',
    ...(listed && { id: () => dice.pick(ids[listed].slice(-2)) }),
    ...(path.startsWith('/api/accounts') && { id: () => account().id }),
  };

  function valid(schema: any, name = ''): unknown {
    if (schema.oneOf) return valid(dice.pick(schema.oneOf), name);
    if (schema.enum) return dice.pick(schema.enum);
    if (schema.format === 'date') return day();
    const named = byName[name.replace(/^ce-/, '')];
    if (named) return named();
    if (schema.format === 'date-time') return time();
    if (schema.format === 'uuid') return SOME_UUID.slice(0, -6) + dice.int(1e5, 1e6 - 1);
    if (schema.type === 'array') return Array.from({ length: dice.int(1, 3) }, () => valid(schema.items));
    if (schema.type === 'boolean') return dice.chance(50);
    if (schema.type === 'integer' || schema.type === 'number') {
      const { minimum = 0, maximum = Number.MAX_SAFE_INTEGER } = schema;
      return dice.chance(25) ? dice.pick([minimum, maximum]) : dice.int(1, 20);
    }
    if (schema.type !== 'object') return text(schema.maxLength);
    if (!schema.properties) return { [text()]: valid(schema.additionalProperties ?? { maxLength: 500 }) };

    return Object.fromEntries(someFields(schema).map((field) => [field, valid(schema.properties[field], field)]));
  }

  function someFields({ properties, required = [] }: any): string[] {
    const needed = [...required, ...withCompanions(focus)];
    const fields = Object.keys(properties).filter(
      (field) =>
        needed.includes(field) ||
        (widest && properties[field].maxLength && !byName[field]) ||
        dice.chance(field === 'amount' ? 80 : focus ? 5 : 25),
    );
    if (!properties.cost) return fields;
    // A hold's `so_far` has an amount, a cost, or counts for the hold's own price.
    if (!properties.price) return [focus! in properties ? focus! : dice.pick(['amount', 'cost'])];
    const charge = CHARGES.find((field) => needed.includes(field)) ?? dice.pick(CHARGES);
    const fits = (field: string) => !CHARGES.includes(field) && (field !== 'quantities' || charge === 'price');
    return [charge, ...fields.filter(fits)];
  }
  return valid;
}
