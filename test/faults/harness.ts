// FAULT_SEED seeds the callers' commands, and FAULT_ROUNDS repeats the faults. Timing is the machine's, so a seed
// gives the same mix of commands but not the same interleaving.
import { randomUUID } from 'node:crypto';
import { createKey } from '../api/calls';
import { type CliOptions, eventually, setting } from '../support';
import { compareWithStored, expectMembersAsAcknowledged, expectSoundAccounts, expectWholeJournal } from './reckoning';
import { createReplica } from './rig/replica';
import { openAccounts } from './traffic/accounts';
import { REFUSALS } from './traffic/commands';
import { startTraffic } from './traffic/traffic';

export const SKEW_MS = 8_000;
const SEED = setting('FAULT_SEED', 1);
const ROUNDS = setting('FAULT_ROUNDS', 1);
const COMMANDS_BETWEEN_FAULTS = 150;
const PATIENCE_MS = 60_000;
const ERROR_IN_LOG = /^.*"level":(50|60|"error"|"fatal").*$/gm;

jest.setTimeout(ROUNDS * 180_000);

export type Harness = Awaited<ReturnType<typeof startHarness>>;
export type Fault = (harness: Harness) => Promise<void>;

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
  let faults = 0;

  const harness = {
    replicas,
    accounts,
    traffic,
    /** A server that is up. */
    ledger,

    /** Waits until the callers have had final answers to many more commands. */
    async carryOn() {
      const goal = traffic.counts.commands + COMMANDS_BETWEEN_FAULTS;
      await eventually(() => expect(traffic.counts.commands).toBeGreaterThan(goal), PATIENCE_MS);
    },

    /** Waits for the final answers to these idempotency keys. */
    outcomesOf: (keys: string[]) =>
      eventually(() => {
        expect(keys.filter((one) => !traffic.outcomes.has(one))).toEqual([]);
        return keys.map((one) => traffic.outcomes.get(one)!);
      }, PATIENCE_MS),

    async strike(fault: Fault, rounds = ROUNDS) {
      for (let round = 0; round < rounds; round++) {
        await harness.carryOn();
        await fault(harness);
        faults++;
      }
      await harness.carryOn();
    },

    /** Ends the traffic once every kind of command has been accepted, and checks the books against its answers. */
    async reckon() {
      await eventually(() => {
        const accepted = [...traffic.outcomes.values()].filter((outcome) => outcome.accepted);
        expect(new Set(accepted.map(({ command }) => command.type))).toEqual(new Set(Object.keys(REFUSALS)));
      }, PATIENCE_MS);
      await traffic.finish();
      const differences = await compareWithStored(ledger(), accounts, traffic);
      const { commands, unavailable, dropped } = traffic.counts;
      const outcomes = [...traffic.outcomes.values()];
      const counts = {
        commands,
        refused: outcomes.filter(({ accepted }) => !accepted).length,
        faults,
        'retries after 503': unavailable,
        'retries after a dropped connection': dropped,
        replayed: outcomes.filter(({ replayed }) => replayed).length,
        ...Object.fromEntries(Object.entries(differences).map(([kind, keys]) => [kind, keys.length])),
      };
      const figures = Object.entries(counts).map(([what, count]) => `${count} ${what}`);
      process.stderr.write(`${name} (seed ${SEED}): ${figures.join(', ')}\n`);

      expect(differences).toEqual({ lost: [], doubled: [], unacknowledged: [], altered: [] });
      expect(traffic.surprises).toEqual([]);
      await expectMembersAsAcknowledged(ledger(), accounts, traffic);
      await expectSoundAccounts(ledger());
      await expectWholeJournal(ledger(), traffic);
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
