import { setTimeout as sleep } from 'node:timers/promises';
import { beside } from './beside';
import { anyAccount, BATCH } from './data';
import { heading, row, whole } from './report';
import type { Service } from './service';

const FREE_ACCOUNTS = Number(process.env.BENCH_FREE_ACCOUNTS ?? 100_000);
/** Long enough for the sweep to look several times. */
const WATCH_MS = 3_000;
const EVENTS = 'SELECT count(*) FROM events';

/** A free tier at two midnights: one that finds every account idle, and one after all have spent. It needs a sandbox. */
export async function measureDailyCredits(service: Service): Promise<void> {
  const setClock = (now: string): Promise<unknown> =>
    service.json({ method: 'PUT', path: '/v1/sandbox/clock', body: { now } });
  await setClock('2026-01-05T12:00:00Z');
  await service.json({ method: 'PUT', path: '/v1/plans/free', body: { daily_credits: 50 } });
  await service.repeat(FREE_ACCOUNTS, 64, (on, n) =>
    on.send({ method: 'POST', path: '/v1/accounts', body: { external_id: `account-${n}`, plan: 'free' } }),
  );
  heading(`${whole(FREE_ACCOUNTS)} accounts on a daily plan`);

  const before = await service.figure(EVENTS);
  await setClock('2026-01-06T00:00:00Z');
  await sleep(WATCH_MS);
  const written = (await service.figure(EVENTS)) - before;
  row('midnight, with all of them idle', `${whole(written)} events`, '', 'none', written === 0);

  const spend = (n: number): object => ({ account: `account-${n}`, amount: 20 });
  await service.repeat(FREE_ACCOUNTS / BATCH, 4, (on, batch) =>
    service.consumeAll(
      on,
      Array.from({ length: BATCH }, (_, n) => spend(batch * BATCH + n)),
    ),
  );
  const midnight = '2026-01-07T00:00:00Z';
  await setClock(midnight);
  const { ms, othersMs } = await beside(
    service,
    () => anyAccount(FREE_ACCOUNTS),
    async () => {
      while (await service.figure(`SELECT count(*) FROM (SELECT FROM wallets WHERE due_at <= '${midnight}' LIMIT 1)`))
        await sleep(250);
    },
  );
  const refills = await service.figure(`${EVENTS} WHERE type = 'topup' AND occurred_at = '${midnight}'`);
  if (refills !== FREE_ACCOUNTS) throw new Error(`${whole(refills)} accounts were refilled`);
  row('midnight, after all have spent', `refilled in ${(ms / 1000).toFixed(1)} s`, '', 'under 120 s', ms < 120_000);
  row("a consumption's longest wait meanwhile", `${whole(othersMs)} ms`, '', 'under 1 s', othersMs < 1000);
}
