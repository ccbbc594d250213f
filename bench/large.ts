import { join } from 'node:path';
import { beside, type Timing } from './beside';
import { runCli } from './cli';
import { open } from './data';
import { LARGE_WORK, LargeAccount, type Timed } from './large-work';
import { createDatabase } from './postgres';
import { heading, row, times, whole } from './report';
import { Service } from './service';

const SIZES = (process.env.BENCH_SIZES ?? '2000 20000 50000').split(' ').map(Number);
const SETTINGS = { LEDGER_SANDBOX: 'true', NODE_OPTIONS: '--max-old-space-size=1024' };

/** Does all of `LARGE_WORK` at each size, on a new database that nobody analyses, while another account consumes. */
export async function measureLargeAccounts(serverUrl: string, scratch: string): Promise<void> {
  const timings = new Map<string, Timing[]>();
  const plain: [string, number][] = [];
  for (const size of SIZES) {
    const name = `large_${size}`;
    const service = await Service.start(
      await createDatabase(serverUrl, name),
      join(scratch, name),
      undefined,
      SETTINGS,
    );
    const time = async (work: string, run: () => Promise<unknown>): Promise<void> => {
      const timing = await beside(service, () => 'other', run);
      timings.set(work, [...(timings.get(work) ?? []), timing]);
      console.error(`${whole(size)}: ${work}, ${whole(timing.ms)} ms, others ${whole(timing.othersMs)} ms`);
    };
    try {
      await service.json({ method: 'PUT', path: '/v1/sandbox/clock', body: { now: '2026-01-01T00:00:00Z' } });
      await service.repeat(1, 1, (on) => open(on, 'other'));
      for (const work of LARGE_WORK) {
        const account = new LargeAccount(service, size);
        await account.post('/v1/accounts', { external_id: account.name, kind: 'organization' });
        const timed: Timed = async (what, expected, run) => {
          await time(what, run);
          const { balance } = await account.send<{ balance: number }>('GET', '/balance');
          if (balance !== expected) throw new Error(`"${what}" left a balance of ${balance}, not ${expected}`);
        };
        await work(account, timed, async (having) => {
          const [what, ratio] = [`a plain consumption beside ${whole(size)} ${having}`, await againstNew(account)];
          console.error(`${what}, ${times(ratio)}`);
          plain.push([what, ratio]);
        });
      }
      for (const command of ['verify', 'rebuild']) await time(`\`${command}\``, () => runCli(service, command));
    } finally {
      await service.stop();
    }
  }

  heading(`One account with ${SIZES.map(whole).join(', ')} things`);
  for (const [work, all] of timings) {
    const ratio = (all[1]?.ms ?? NaN) / (all[0]?.ms ?? NaN);
    const wait = Math.max(...all.map(({ othersMs }) => othersMs));
    const measured = `${all.map(({ ms }) => whole(ms)).join(', ')} ms; others wait ${whole(wait)} ms`;
    row(work, measured, times(ratio), '15x, and under 1 s', ratio <= 15 && wait < 1000);
  }
  for (const [work, ratio] of plain) row(work, '', times(ratio), 'at most 3x', ratio <= 3);
}

/** The time of 300 consumptions, in turns with as many on a new account. It puts the credits back. */
async function againstNew(account: LargeAccount): Promise<number> {
  const ms = { [account.name]: 0, other: 0 };
  const ids: string[] = [];
  await account.service.repeat(600, 1, async (on, n) => {
    const name = n % 2 === 0 ? account.name : 'other';
    const sent = performance.now();
    const { id } = await account.send<{ id: string }>('POST', `/v1/accounts/${name}/consumptions`, { amount: 1 }, on);
    ms[name] = (ms[name] ?? 0) + performance.now() - sent;
    if (name !== 'other') ids.push(id);
  });
  await account.service.repeat(ids.length, 16, (on, n) => account.send('POST', '/refunds', { entry_id: ids[n] }, on));
  return (ms[account.name] ?? NaN) / ms.other;
}
