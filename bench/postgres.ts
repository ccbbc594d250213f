import { Client } from 'pg';

export async function query<Row>(url: string, text: string): Promise<Row[]> {
  const client = new Client(url);
  await client.connect();
  try {
    return (await client.query(text)).rows as Row[];
  } finally {
    await client.end();
  }
}

export async function createDatabase(serverUrl: string, name: string): Promise<string> {
  await query(serverUrl, `CREATE DATABASE ${name}`);
  return serverUrl.replace('/postgres?', `/${name}?`);
}

/** The server's version. It stops the benchmark if a commit would not wait for the disk. */
export async function requireDurability(url: string): Promise<string> {
  const [server] = await query<{ version: string; durable: boolean }>(
    url,
    `SELECT current_setting('server_version') AS version,
       current_setting('fsync') = 'on' AND current_setting('synchronous_commit') = 'on' AS durable`,
  );
  if (!server?.durable) throw new Error('fsync and synchronous_commit must be on');
  return server.version;
}
