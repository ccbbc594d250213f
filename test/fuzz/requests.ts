import type { Call } from '../support';
import type { Dice } from '../support/dice';
import type { Operation } from './operations';
import { validValues } from './valid';
import { anyValue, aValueLike } from './values';
import type { World } from './world';

interface Draft {
  path: Record<string, unknown>;
  query: Record<string, unknown>;
  header: Record<string, unknown>;
  body?: unknown;
}

export type Temper = 'valid' | 'widest' | 'mutated';

const STRANGE_NAMES = ['unknown', 'constructor', '__proto__', '', 'limit[]', '\0'];
const HEADERS = [
  'content-type',
  'content-encoding',
  'authorization',
  'x-request-id',
  'idempotency-key',
  'prefer',
  'origin',
  'accept',
];
const BROKEN_ESCAPES = ['%', '%00', '%ff', '%ed%a0%80', '%c0%af', '%2f', '&&=', ';'];

function draftRequest(dice: Dice, world: World, operation: Operation, apiKey: string, widest: boolean, focus?: string) {
  const valid = validValues(dice, world, operation.path, widest, focus);
  const draft: Draft = { path: {}, query: {}, header: { 'x-api-key': apiKey } };
  for (const { name, in: place, required, schema } of operation.parameters) {
    const needed = required || name === focus || name === 'account_id' || name.startsWith('ce-');
    const wanted = (widest && place === 'header') || (name !== 'cursor' && dice.chance(45));
    if (needed || wanted) draft[place][name] = valid(schema, name);
  }
  if (operation.requestBody) {
    const [type, { schema }] = dice.pick(Object.entries(operation.requestBody.content));
    draft.header['content-type'] = type;
    draft.body = valid(schema);
  }
  return draft;
}

/** A request that has the field, and a way to make copies of it in which just that field, or a part of it, is spoilt. */
export function requestWith(dice: Dice, world: World, operation: Operation, apiKey: string, field: string) {
  const draft = draftRequest(dice, world, operation, apiKey, false, field);
  const place = operation.parameters.find(({ name }) => name === field)?.in ?? 'body';
  function spoilt(): Call {
    const copy = structuredClone(draft);
    const [holder, name] = dice.pick(slotsIn(copy[place], field));
    put(holder, name, aValueLike(dice, name, holder[name]));
    return serialise(operation, copy);
  }
  return { call: serialise(operation, draft), spoilt };
}

export function fuzzRequest(dice: Dice, world: World, operation: Operation, apiKey: string, temper: Temper): Call {
  const draft = draftRequest(dice, world, operation, apiKey, temper === 'widest');
  if (temper !== 'mutated') return serialise(operation, draft);
  if (dice.chance(20)) return garble(dice, serialise(operation, draft));

  for (let left = dice.int(1, 2); left > 0; left--) mutate(dice, operation, draft);
  return serialise(operation, draft);
}

type Slot = [holder: any, name: string];

/** Where a value is kept, and where each of its parts is. */
function slotsIn(holder: any, name: string): Slot[] {
  const value = holder[name];
  const parts = typeof value === 'object' && value !== null ? Object.keys(value) : [];
  return [[holder, name], ...parts.flatMap((part) => slotsIn(value, part))];
}

/** Values are only ever replaced whole, and never by a URL, so a webhook can point at the test's receiver alone. */
function put(holder: object, name: string, value: unknown): void {
  const property = { value: structuredClone(value), enumerable: true, writable: true, configurable: true };
  Object.defineProperty(holder, name, property);
}

function mutate(dice: Dice, operation: Operation, draft: Draft): void {
  const inBody = draft.body === undefined ? [] : slotsIn(draft, 'body');
  const known = [...operation.parameters.map(({ name, in: place }): Slot => [draft[place], name]), ...inBody];
  const objects = inBody.map(([holder, name]) => holder[name]).filter((value) => value && typeof value === 'object');
  const strange = [draft.query, ...objects].map((object): Slot => [object, dice.pick(STRANGE_NAMES)]);

  const [holder, name] = dice.pick<Slot>([...known, ...known, ...strange, [draft.header, dice.pick(HEADERS)]]);
  put(holder, name, holder !== draft.path && dice.chance(10) ? undefined : anyValue(dice));
}

/** Damage that no client library would produce. */
function garble(dice: Dice, call: Call): Call {
  const body = String(call.body ?? '{}');
  if (call.body === undefined || dice.chance(25)) {
    const [path, query = ''] = call.path.split('?');
    const paths = [
      `${path}${dice.pick(BROKEN_ESCAPES)}?${query}`,
      `${path}?${query}${dice.pick(BROKEN_ESCAPES)}`,
      `${path}?${query}&${query}`,
    ];
    return { ...call, path: dice.pick(paths) };
  }
  const bodies = [
    body.slice(0, dice.int(0, body.length - 1)),
    body + body,
    `\ufeff${body}`,
    Buffer.from(body, 'utf16le'),
    body.replace(/(?<=":)\d+/, dice.pick(['1e999', '-0', '1.0', '9007199254740993', '1e-999'])),
    `${'['.repeat(20_000)}${']'.repeat(20_000)}`,
    `${'{"metadata":'.repeat(5_000)}1${'}'.repeat(5_000)}`,
  ];
  return { ...call, body: dice.pick(bodies) };
}

function serialise({ method, path }: Operation, draft: Draft): Call {
  const asText = (value: unknown) => (typeof value === 'string' ? value : JSON.stringify(value));
  const escaped = (value: unknown) => encodeURIComponent(asText(value).toWellFormed());
  const given = (values: object) => Object.entries(values).filter(([, value]) => value !== undefined);
  // Node's client refuses to send control characters in a header.
  const asHeader = (value: unknown) => Buffer.from(asText(value).replace(/\p{Cc}/gu, '')).toString('latin1');

  const query = given(draft.query).map(([name, value]) => `${escaped(name)}=${escaped(value)}`);
  return {
    method,
    path: `${path.replace(/\{(\w+)\}/g, (_, name) => escaped(draft.path[name]))}?${query.join('&')}`,
    headers: Object.fromEntries(given(draft.header).map(([name, value]) => [name, asHeader(value)])),
    body: JSON.stringify(draft.body),
  };
}
