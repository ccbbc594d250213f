import { Client } from 'pg';
import type { Ledger } from '../support';

const SUMMED = ['accounts', 'api_keys', 'ledger', 'plan_versions', 'price_versions', 'wallets'];
const COUNTED = ['changes', 'events', 'idempotency_aliases', 'webhooks'];

const FINGERPRINT = `SELECT ${[
  ...SUMMED.map((table) => `(SELECT sum(hashtext(row::text)) FROM ${table} AS row) AS ${table}`),
  ...COUNTED.map((table) => `(SELECT count(*) FROM ${table}) AS ${table}`),
].join()}`;

export type Books = Awaited<ReturnType<typeof watchBooks>>;

/** Tells whether anything was written. With the ledger's clock stopped, nothing is but by a request. */
export async function watchBooks(ledger: Ledger) {
  const client = new Client(ledger.databaseUrl);
  await client.connect();
  const read = async () => JSON.stringify((await client.query(FINGERPRINT)).rows);
  let last = await read();

  return {
    /** Since it was last asked. */
    async changed(): Promise<boolean> {
      const before = last;
      last = await read();
      return last !== before;
    },
    close: () => client.end(),
  };
}
