import type { Ledger } from '../support';
import { patiently } from './patience';
import type { Accounts } from './traffic/accounts';
import { digestOf, type Outcome } from './traffic/line';
import type { Traffic } from './traffic/traffic';

async function* rowsOf({ api }: Ledger, accounts: Accounts, list: string) {
  for (const id of accounts.all) {
    for (let cursor: string | null | undefined; cursor !== null;) {
      const page = { limit: 1000, cursor };
      const { body }: any = await patiently(() => api.get(`/v1/accounts/${id}/${list}`).query(page).expect(200));
      yield* body.data;
      cursor = body.next_cursor;
    }
  }
}

/** Compares what is stored with what callers were told, and names the keys on which the two differ. */
export async function compareWithStored(ledger: Ledger, accounts: Accounts, { outcomes }: Traffic) {
  const entries = new Map<string, string>();
  const keyless: unknown[] = [];
  for await (const entry of rowsOf(ledger, accounts, 'entries')) {
    entries.set(entry.id, digestOf(entry));
    // A second copy need not carry the key. The only keyless entries of a caller's are the opening top-ups.
    if (entry.actor !== 'system' && !entry.idempotency_key && entry.sequence > 1) keyless.push(entry);
  }
  const holds = new Map<string | undefined, any>();
  for await (const hold of rowsOf(ledger, accounts, 'holds')) holds.set(hold.id, hold);
  const rows = await ledger.sql(
    `SELECT idempotency_key AS key, count(*)::int, min(recorded_at) AS at
     FROM events WHERE idempotency_key LIKE 'key-%' GROUP BY 1`,
  );
  const stored = new Map<string, { count: number; at: Date }>(rows.map((row) => [row.key, row]));

  function isAsAnswered(key: string, { kind, id, hold_id, digest }: Outcome): boolean {
    if (kind === 'new period') return stored.get(key)?.at.toISOString() === id;
    if (kind === 'hold') return digestOf({ ...holds.get(id), status: 'open', entry_id: null }) === digest;
    if (kind === 'release') return digestOf({ ...holds.get(id) }) === digest;
    const hold = holds.get(hold_id);
    return entries.get(id!) === digest && (kind !== 'capture' || (hold?.status === 'captured' && hold.entry_id === id));
  }

  const acknowledged = [...outcomes].filter(([, { accepted }]) => accepted);
  return {
    lost: acknowledged.map(([key]) => key).filter((key) => !stored.has(key)),
    doubled: [...stored.keys()].filter((key) => stored.get(key)!.count > 1),
    unacknowledged: [...[...stored.keys()].filter((key) => !outcomes.get(key)?.accepted), ...keyless],
    altered: acknowledged.filter(([key, outcome]) => !isAsAnswered(key, outcome)).map(([key]) => key),
  };
}

export async function expectSoundAccounts(ledger: Ledger) {
  // An overdraw, a reversal and a capture of what was held may each go past the limit.
  const overdrawn = `SELECT account_id, sequence FROM events JOIN terms USING (account_id)
    WHERE type IN ('consume', 'adjustment') AND delta < 0 AND balance_after < -overdraft_limit
      AND coalesce(details ->> 'overdraw', details ->> 'entry_id', details ->> 'hold_id') IS NULL`;
  const miscounted = `SELECT account_id FROM wallets
    WHERE balance <> (SELECT coalesce(sum(delta), 0) FROM events WHERE account_id = wallets.account_id)`;
  const backInTime = `SELECT account_id, version FROM (
      SELECT account_id, version, recorded_at < lag(recorded_at) OVER (PARTITION BY account_id ORDER BY version) AS back
      FROM events
    ) AS steps WHERE back`;
  expect({
    overdrawn: await ledger.sql(overdrawn),
    miscounted: await ledger.sql(miscounted),
    backInTime: await ledger.sql(backInTime),
  }).toEqual({ overdrawn: [], miscounted: [], backInTime: [] });
}

/** Waits until every event has a position, with no gap, and names the positions that have changed since they were read. */
export async function compareJournal(ledger: Ledger, { followed }: Traffic): Promise<string[]> {
  await patiently(async () => {
    const [{ events, positions, last }] = await ledger.sql(
      'SELECT (SELECT count(*) FROM events) AS events, count(*) AS positions, max(position) AS last FROM positions',
    );
    expect({ positions, last }).toEqual({ positions: events, last: events });
  });
  const journal = await ledger.sql(
    `SELECT encode(hash, 'hex') AS hash FROM positions JOIN events USING (account_id, version) ORDER BY position`,
  );
  expect(followed.length).toBeGreaterThan(0);
  return followed.flatMap((hash, index) => (journal[index]?.hash === hash ? [] : [`position ${index + 1}`]));
}
