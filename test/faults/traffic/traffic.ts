import { setTimeout as sleep } from 'node:timers/promises';
import { createLightDice } from '../../support/dice';
import { type Accounts, CALLERS } from './accounts';
import { type Caller, createCaller } from './caller';
import { commandMaker } from './commands';
import { openLine } from './line';

export type Traffic = ReturnType<typeof startTraffic>;

const PAUSE_MS = 10;
const SMALL_BATCH = 12;
const LARGE_BATCH = 200;

/** Callers who send seeded commands and read back what they were told, and a reader who follows the journal. */
export function startTraffic(seed: number, accounts: Accounts, apiKey: string, servers: () => string[]) {
  const line = openLine(apiKey, servers);
  const callers: Caller[] = [];
  /** The journal's hashes, as a reader saw them who followed it through the faults. */
  const followed: string[] = [];
  let running = true;
  let bulk = 0;

  async function call(index: number): Promise<void> {
    const dice = createLightDice(seed * CALLERS + index);
    const { entry, holdStep } = commandMaker(dice, accounts, line.made);
    const caller = createCaller(index, dice, accounts, line);
    callers.push(caller);
    const batch = () => {
      const length = dice.int(2, bulk > 0 ? LARGE_BATCH : SMALL_BATCH);
      bulk = Math.max(0, bulk - length);
      return line.postBatch(Array.from({ length }, entry));
    };
    for (; running; await sleep(PAUSE_MS)) {
      await dice.weighted(
        [10, () => line.post(entry())],
        [5, () => line.post(holdStep())],
        [bulk > 0 ? 5 : 2, batch],
        [1, caller.changeMember],
        [2, caller.changeTerms],
        [3, caller.useOwnAccount],
      )();
    }
    await caller.readAll();
  }

  async function follow(): Promise<void> {
    while (running) {
      const answer = await line.read(`/v1/journal?after=${followed.length}&limit=1000`);
      if (answer.status !== 200) return line.surprise('the journal', answer);
      for (const { position, hash } of answer.body.data) {
        if (position !== followed.push(hash)) return line.surprise(`position ${followed.length}`, position);
      }
      if (answer.body.data.length < 1000) await sleep(200);
    }
  }

  const everyone = [follow(), ...Array.from({ length: CALLERS }, (_, index) => call(index))];
  const ended = Promise.all(everyone.map((one) => one.catch((error) => line.surprises.push(String(error)))));
  const { outcomes, attempts, accepted, surprises, counts } = line;

  return {
    outcomes,
    attempts,
    accepted,
    surprises,
    counts,
    callers,
    followed,
    /** Lets this many more commands go in large batches. */
    addBulk: (commands: number) => void (bulk += commands),
    /** Sends nothing new, and waits for a final answer to all that was sent. */
    async finish() {
      running = false;
      await ended;
    },
    async abandon() {
      running = false;
      line.abandon();
      await ended;
    },
  };
}
