import { isDeepStrictEqual } from 'node:util';
import { readAllPages } from '../api/calls';
import { eventually, type Ledger } from '../support';
import type { Accounts } from './traffic/accounts';
import type { Traffic } from './traffic/traffic';

/** Compares what is stored with what callers were told, and names the keys on which the two differ. */
export async function compareWithStored(ledger: Ledger, accounts: Accounts, { outcomes }: Traffic) {
  const readAll = async (list: string) => {
    const lists = accounts.all.map((id) => readAllPages(ledger, `/v1/accounts/${id}/${list}`, { limit: 1000 }));
    return new Map((await Promise.all(lists)).flat().map((row) => [row.id, row]));
  };
  const [entries, holds] = [await readAll('entries'), await readAll('holds')];
  const rows = await ledger.sql(
    `SELECT idempotency_key AS key, count(*)::int FROM events WHERE idempotency_key LIKE 'key-%' GROUP BY 1`,
  );
  const stored = new Map<string, number>(rows.map(({ key, count }) => [key, count]));

  const acknowledged = [...outcomes].filter(([, { accepted }]) => accepted);
  const altered = acknowledged.filter(([, { command, body }]) => {
    if (command.type === 'hold') return !isDeepStrictEqual({ ...holds.get(body.id), status: 'open' }, body);
    if (command.type === 'capture' && holds.get(body.hold_id)?.status !== 'captured') return true;
    return !isDeepStrictEqual((command.type === 'release' ? holds : entries).get(body.id), body);
  });
  // A second copy need not carry the key. The only keyless entries of a caller's are the opening top-ups.
  const keyless = [...entries.values()].filter(
    (one) => one.actor !== 'system' && !one.idempotency_key && one.sequence > 1,
  );

  return {
    lost: acknowledged.map(([key]) => key).filter((key) => !stored.has(key)),
    doubled: [...stored.keys()].filter((key) => stored.get(key)! > 1),
    unacknowledged: [...[...stored.keys()].filter((key) => !outcomes.get(key)?.accepted), ...keyless],
    altered: altered.map(([key]) => key),
  };
}

export async function expectMembersAsAcknowledged(ledger: Ledger, { pool }: Accounts, { limits }: Traffic) {
  const members = await readAllPages(ledger, `/v1/accounts/${pool}/members`, {});
  expect(new Map(members.map(({ member_id, monthly_limit }) => [member_id, monthly_limit]))).toEqual(limits);
}

export async function expectSoundAccounts(ledger: Ledger) {
  const overdrawn = `SELECT account_id, sequence FROM events JOIN terms USING (account_id) WHERE balance_after < -overdraft_limit`;
  const miscounted = `SELECT account_id FROM wallets
    WHERE balance <> (SELECT coalesce(sum(delta), 0) FROM events WHERE account_id = wallets.account_id)`;
  const backInTime = `SELECT account_id, later.version FROM events AS later JOIN events AS earlier USING (account_id)
    WHERE later.version = earlier.version + 1 AND later.recorded_at < earlier.recorded_at`;
  expect({
    overdrawn: await ledger.sql(overdrawn),
    miscounted: await ledger.sql(miscounted),
    backInTime: await ledger.sql(backInTime),
  }).toEqual({ overdrawn: [], miscounted: [], backInTime: [] });
}

/** Every event gets a position, with no gap, and no position that a reader saw has changed since. */
export async function expectWholeJournal(ledger: Ledger, { followed }: Traffic) {
  await eventually(async () => {
    const [{ events, positions, last }] = await ledger.sql(
      'SELECT (SELECT count(*) FROM events) AS events, count(*) AS positions, max(position) AS last FROM positions',
    );
    expect({ positions, last }).toEqual({ positions: events, last: events });
  });
  const journal = await ledger.sql(
    `SELECT encode(hash, 'hex') AS hash FROM positions JOIN events USING (account_id, version) ORDER BY position`,
  );
  expect(followed.length).toBeGreaterThan(0);
  expect(journal.slice(0, followed.length).map(({ hash }) => hash)).toEqual(followed);
}
