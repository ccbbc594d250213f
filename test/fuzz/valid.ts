import type { Dice } from '../support/dice';
import { EDGE_DAYS, EDGE_TIMES, ODD_TEXT, wideText } from './values';
import type { World } from './world';

const SOME_UUID = '019de810-1a87-72cc-b8bf-f9132aa07e91';

/**
 * A value that fits a schema of the document, often at its limits. With `widest`, every text is as long as it may be.
 * Whatever names something names what exists.
 */
export function validValues(dice: Dice, world: World, path: string, widest: boolean) {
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
  const listed = /(entries|holds|keys|webhooks)\/\{id\}/.exec(path)?.[1] as keyof typeof ids | undefined;

  const byName: Record<string, () => unknown> = {
    account: () => nameOf(account()),
    subject: () => nameOf(account()),
    account_id: () => account().id,
    member,
    user_id: member,
    plan: () => dice.pick(world.plans),
    entry_id: () => dice.pick(ids.entries),
    grant_id: () => dice.pick(ids.entries),
    url: () => `${world.receiverUrl}/${text()}`,
    specversion: () => '1.0',
    time,
    from: bound,
    to: bound,
    date_from: bound,
    date_to: bound,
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
    if (!schema.properties) return { [text()]: text(500) };

    const wanted = ([field, { maxLength }]: [string, any]) =>
      schema.required?.includes(field) ||
      (widest && maxLength && !byName[field]) ||
      dice.chance(field === 'amount' ? 80 : 25);
    return Object.fromEntries(
      Object.entries(schema.properties)
        .filter(wanted)
        .map(([field, one]) => [field, valid(one, field)]),
    );
  }
  return valid;
}
