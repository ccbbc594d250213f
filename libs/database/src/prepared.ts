import type { Client } from 'pg';

/** Each one's plan stays in the memory of every connection that has run it. */
const MOST_STATEMENTS = 32;

const names = new Map<string, string>();
const ownsSession = new WeakMap<Client, boolean>();

/** A pooler such as PgBouncer moves a client between sessions. It shows by the process id that it makes up. */
export async function detectPooler(client: Client): Promise<void> {
  if (ownsSession.has(client)) return;
  const { rows } = await client.query<{ pid: number }>('SELECT pg_backend_pid() AS pid');
  ownsSession.set(client, rows[0]?.pid === (client as Client & { processID?: number }).processID);
}

/** The name to prepare a statement under. Behind a pooler there is none. */
export function preparedName(client: Client, text: string): string | undefined {
  if (!ownsSession.get(client)) return undefined;
  if (!names.has(text) && names.size < MOST_STATEMENTS) names.set(text, `statement_${names.size}`);
  return names.get(text);
}
