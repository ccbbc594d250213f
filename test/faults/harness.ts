// FAULT_SEED seeds the callers' commands, FAULT_ROUNDS repeats the faults, and FAULT_COMMANDS is the least number of
// commands around each. Timing is the machine's, so a seed gives the same mix of commands but not the same interleaving.
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { createKey } from '../api/calls';
import { type CliOptions, setting } from '../support';
import { keepBooks } from './books';
import { printFigures } from './figures';
import { PATIENCE_MS, patiently, ROUNDS } from './patience';
import { compareJournal, compareWithStored, expectSoundAccounts } from './reckoning';
import { createReplica } from './rig/replica';
import { openAccounts, setPrice } from './traffic/accounts';
import { SETTINGS } from './traffic/caller';
import { REFUSALS } from './traffic/commands';
import { startTraffic } from './traffic/traffic';

export const SKEW_MS = 8_000;
const SEED = setting('FAULT_SEED', 1);
const FEW_COMMANDS = 100;
const COMMANDS = setting('FAULT_COMMANDS', FEW_COMMANDS);
const ERROR_IN_LOG = /^.*"level":(50|60|"error"|"fatal").*$/gm;

jest.setTimeout(Math.min(ROUNDS * (3 * PATIENCE_MS + 20 * COMMANDS), 2 ** 31 - 1));

/** A fault that takes longer strikes in only one round of so many. */
export const RARITY = { quick: 1, restart: 4, slow: 14 };

export type Harness = Awaited<ReturnType<typeof startHarness>>;

export interface Fault {
  name: string;
  rarity: number;
  strike(harness: Harness): Promise<void>;
}

/** Two servers on one database, started together, one with a fast clock and one with a slow, and callers on both. */
export async function startHarness(name: string, databaseUrl: string, env?: CliOptions['env']) {
  const settings = { ...env, LEDGER_ADMIN_KEY: `sk_${randomUUID()}` };
  const replicas = [
    await createReplica(databaseUrl, SKEW_MS, settings),
    await createReplica(databaseUrl, -SKEW_MS, settings),
  ] as const;
  await Promise.all(replicas.map((replica) => replica.start()));
  const servers = () => replicas.flatMap(({ server }) => server ?? []);
  const ledger = () => servers()[0]!;

  const accounts = await openAccounts(ledger());
  const key = await createKey(ledger(), ['credits:consume', 'credits:issue', 'audit']);
  const traffic = startTraffic(SEED, accounts, key.secret, () => servers().map(({ url }) => url));
  const faults = new Map<string, number>();

  const harness = {
    replicas,
    accounts,
    traffic,
    /** A server that is up. */
    ledger,

    /** Waits until the callers have had final answers to so many more commands. */
    async carryOn(commands = FEW_COMMANDS) {
      const goal = traffic.counts.commands + commands;
      await patiently(() => expect(traffic.counts.commands).toBeGreaterThanOrEqual(goal));
    },

    /** Waits for the final answers to these idempotency keys. */
    outcomesOf: (keys: string[]) =>
      patiently(() => {
        expect(keys.filter((one) => !traffic.outcomes.has(one))).toEqual([]);
        return keys.map((one) => traffic.outcomes.get(one)!);
      }),

    /** Strikes as often as the run is set to. */
    async strike(fault: Fault) {
      for (let round = 0; round < ROUNDS / fault.rarity; round++) {
        const goal = traffic.counts.commands + COMMANDS;
        // So that retries meet another price than their first attempts did.
        await setPrice(ledger(), round);
        traffic.addBulk(Math.max(0, COMMANDS - FEW_COMMANDS));
        await harness.carryOn();
        await fault.strike(harness);
        faults.set(fault.name, (faults.get(fault.name) ?? 0) + 1);
        await harness.carryOn(goal - traffic.counts.commands);
        if (ROUNDS > 1) process.stderr.write(`${name}: ${fault.name}, ${traffic.counts.commands} commands so far\n`);
      }
      await harness.carryOn();
    },

    /** Ends the traffic once every kind of command has been accepted, and checks the books against its answers. */
    async reckon() {
      const kinds = new Set([...Object.keys(REFUSALS), ...SETTINGS]);
      await patiently(() => expect(new Set(traffic.accepted.keys())).toEqual(kinds));
      await traffic.finish();
      const differences = {
        ...(await compareWithStored(ledger(), accounts, traffic)),
        misread: [...traffic.callers.flatMap(({ reads }) => reads.wrong), ...(await compareJournal(ledger(), traffic))],
      };
      printFigures(`${name} (seed ${SEED})`, traffic, faults, differences);
      if (process.env.FAULT_EXPORT_DIR) await keepBooks(ledger(), join(process.env.FAULT_EXPORT_DIR, name));

      expect(differences).toEqual({ lost: [], doubled: [], unacknowledged: [], altered: [], misread: [] });
      expect(traffic.surprises).toEqual([]);
      await expectSoundAccounts(ledger());
      expect(await ledger().cli(['verify'])).toMatchObject({ code: 0, stdout: expect.stringContaining('Verified') });
      expect(replicas.flatMap(({ log, server }) => `${log}${server?.output()}`.match(ERROR_IN_LOG) ?? [])).toEqual([]);
    },

    async stop() {
      await Promise.all([traffic.abandon(), ...replicas.map((replica) => replica.stop('SIGKILL'))]);
      await Promise.all(replicas.map(({ proxy }) => proxy.close()));
    },
  };
  return harness;
}
