import type { Client } from 'pg';

/** Of each kind. Every one's plan stays in the memory of each connection that has run it. */
const MOST_STATEMENTS = 32;
/** A plan that was made for a small table must not outlast its growth. */
const LOOK_UP_LIFE_MS = 1_000;

/** What the driver keeps of a connection's prepared statements, and how it closes one. Its types show neither. */
interface Prepares {
  readonly parsedStatements: Record<string, string | undefined>;
  close(message: { type: 'S'; name: string }): void;
}

const names = { statement: new Map<string, string>(), look_up: new Map<string, string>() };
const preparedAt = new WeakMap<Client, Map<string, number>>();

/** The name to prepare a statement under, while there is room for one. */
export function preparedName(text: string, kind: keyof typeof names = 'statement'): string | undefined {
  const known = names[kind];
  if (!known.has(text) && known.size < MOST_STATEMENTS) known.set(text, `${kind}_${known.size}`);
  return known.get(text);
}

/** As `preparedName`, for a query whose plan depends on the data. Once it has grown old, it is prepared afresh. */
export function lookUpName(client: Client, text: string): string | undefined {
  const name = preparedName(text, 'look_up');
  if (!name) return undefined;

  let times = preparedAt.get(client);
  if (!times) preparedAt.set(client, (times = new Map<string, number>()));
  const now = performance.now();
  if (now - (times.get(name) ?? -Infinity) < LOOK_UP_LIFE_MS) return name;

  times.set(name, now);
  const connection = client.connection as object as Prepares;
  connection.close({ type: 'S', name });
  connection.parsedStatements[name] = undefined;
  return name;
}
