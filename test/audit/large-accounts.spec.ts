import { rebuild, verifyDatabase } from '@app/audit';
import { createDatabase } from '../support';
import { History } from './support/history';
import { mended, openPool, rehashed, storeEvents, verifyLines } from './support/journal';
import { LARGE_ACCOUNTS } from './support/large-accounts';

function eventsOf(name: string, count = 40): any[] {
  const history = new History();
  LARGE_ACCOUNTS[name]!(history, count);
  return history.events;
}

it.each(Object.keys(LARGE_ACCOUNTS))('passes an account with many %s', async (name) => {
  const events = eventsOf(name);
  expect(await verifyLines(events)).toMatchObject({ events: events.length });
});

it('checks and replays a stored event that is too large to be read with others', async () => {
  const events = eventsOf('grants that end while one hold pins them all', 800).slice(0, 803);
  const pool = await openPool(await createDatabase());
  try {
    await storeEvents(pool, events);
    expect(await pool.query('SELECT type FROM events WHERE pg_column_size(details) > 8192')).toEqual([
      { type: 'hold_placed' },
    ]);
    expect(await rebuild(pool)).toMatchObject({ repairedAccounts: 1, faultCount: 0 });
    await pool.query('UPDATE wallets SET held = 0');
    expect(await rebuild(pool)).toMatchObject({ repairedAccounts: 1, tables: ['wallets'] });
    expect(await verifyDatabase(pool)).toMatchObject({ events: 803 });
  } finally {
    await pool.close();
  }
});

it('gives an idle member no more carry than its periods left', async () => {
  const events = eventsOf('members that are idle for as many periods');
  const { data } = events.at(-1);
  data.delta -= 1;
  data.draws[0].amount += 1;
  await expect(verifyLines(rehashed(mended(events)))).rejects.toThrow("past its member's allowance");
});
