import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Connection } from './connection';
import { ACCOUNTS, addHistory, anyAccount, BUSY, openAccounts, openOrganization } from './data';
import { createDatabase, query } from './postgres';
import { heading, row, times, whole } from './report';
import { Service } from './service';

const MEMBERS = 500;
const CALLERS = 8;
const ROUNDS = 3;
const WARM_UP_MS = 2_000;
const EVENTS = Number(process.env.BENCH_UPGRADE_EVENTS ?? 1_000_000);

interface Upgrade {
  /** The longest time in which no caller's write was acknowledged. */
  readonly pauseMs: number;
  /** Both from the new server's start. */
  readonly readySeconds: number;
  readonly filledSeconds: number;
}

/** Upgrades ledgers of two sizes that an older release wrote, while callers go on writing. */
export async function measureUpgrade(serverUrl: string, scratch: string, checkout: string | undefined): Promise<void> {
  if (!checkout) throw new Error('Set RELEASE_DIR to the folder of a built checkout of the older release');
  const startOlder = (url: string): Promise<Service> =>
    Service.start(url, join(scratch, 'older'), resolve(checkout, 'dist'));
  const sizes = [EVENTS / 10, EVENTS].map((events) => ({ events, name: `of_${events}`, upgrades: [] as Upgrade[] }));
  for (const { events, name } of sizes) await write(await startOlder(await createDatabase(serverUrl, name)), events);

  for (let round = 0; round < ROUNDS; round++) {
    for (const { name, upgrades } of sizes) {
      await query(serverUrl, `CREATE DATABASE upgraded TEMPLATE ${name}`);
      const older = await startOlder(serverUrl.replace('/postgres?', '/upgraded?'));
      upgrades.push(await upgradeBeside(older, join(scratch, 'newer')).finally(() => older.stop()));
      await query(serverUrl, 'DROP DATABASE upgraded WITH (FORCE)');
    }
  }

  heading('An upgrade');
  const [small = [], large = []] = sizes.map(({ events, upgrades }) => {
    const sorted = (figure: keyof Upgrade): number[] => upgrades.map((one) => one[figure]).sort((a, b) => a - b);
    const [ready, filled] = [median(sorted('readySeconds')), median(sorted('filledSeconds'))];
    const pauses = sorted('pauseMs');
    const measured = `${whole(median(pauses))} ms (${pauses.map(whole).join(', ')})`;
    row(`the pause of writes at ${whole(events)} events`, measured, '', 'at most 2 s', Math.max(...pauses) <= 2_000);
    row('from the start until ready, and until filled', `${ready.toFixed(1)} s and ${filled.toFixed(1)} s`);
    return pauses;
  });
  const noLonger = median(large) <= Math.max(...small);
  row(
    'the pause at ten times the events',
    '',
    times(median(large) / median(small)),
    "within the smaller's rounds",
    noLonger,
  );
}

function median(sorted: readonly number[]): number {
  return sorted[Math.floor(sorted.length / 2)] ?? NaN;
}

async function write(service: Service, events: number): Promise<void> {
  const accounts = Math.min(ACCOUNTS, Math.max(events / 100, MEMBERS));
  try {
    await openAccounts(service, 0, accounts);
    await openOrganization(service, BUSY, MEMBERS);
    await addHistory(service, events, { accounts, members: MEMBERS });
    await service.sealed();
  } finally {
    await service.stop();
  }
  await service.vacuum();
}

/** Each caller stays with the older server until that refuses it, and then goes to the new one as soon as it listens. */
async function upgradeBeside(older: Service, folder: string): Promise<Upgrade> {
  let [started, acknowledgedAt, pauseMs, isFilled] = [Infinity, 0, 0, false];
  const starting = sleep(WARM_UP_MS).then(() => {
    started = performance.now();
    return Service.start(older.databaseUrl, folder);
  });
  const call = async (service: Service): Promise<void> => {
    const { LEDGER_URL = '', LEDGER_API_KEY = '' } = service.environment;
    const connection = new Connection(new URL(LEDGER_URL), LEDGER_API_KEY);
    try {
      while (!isFilled) {
        await service.consume(connection, anyAccount(MEMBERS));
        const now = performance.now();
        if (now > started) pauseMs = Math.max(pauseMs, now - acknowledgedAt);
        acknowledgedAt = now;
      }
    } finally {
      connection.close();
    }
  };
  const callers = Promise.all(Array.from({ length: CALLERS }, () => call(older).catch(() => starting.then(call))));

  const newer = await starting;
  const seconds = (): number => (performance.now() - started) / 1000;
  try {
    const readySeconds = seconds();
    do await Promise.race([sleep(100), callers]);
    while (newer.acknowledged === 0 || (await newer.figure('SELECT count(*) FROM fills')) > 0);
    isFilled = true;
    const filledSeconds = seconds();
    await callers;
    return { pauseMs, readySeconds, filledSeconds };
  } finally {
    await newer.stop();
  }
}
