import type { Client } from 'pg';
import { checkInvariants } from './books';
import type { Account } from './naive/state';
import * as own from './reads/account';
import * as agentNet from './reads/agent-net';
import * as recoup from './reads/recoup';
import * as reports from './reads/reports';
import type { Run } from './run';
import { anAccount, PLANS } from './steps/choices';
import { advanceClock, changePlanBehindRefill, setClock } from './steps/clock';
import { fillToTheLimit, sendAlone, sendBatch } from './steps/commands';
import { allocate, changeMember } from './steps/members';
import { open, patchTerms, putPlan } from './steps/terms';

type Step = (run: Run) => Promise<void>;
type Read = (run: Run, account: Account) => Promise<void>;

const STEPS: [weight: number, Step][] = [
  [100, sendAlone],
  [14, sendBatch],
  [28, advanceClock],
  [20, changeMember],
  [4, allocate],
  [10, patchTerms],
  [2, putPlan],
  [3, changePlanBehindRefill],
  [3, open],
];

const USUAL_READS: Read[] = [own.readBalance, own.readGrants, own.readLatestEntries, own.readMembers];

const OTHER_READS: Read[] = [
  own.readPastBalance,
  own.readHolds,
  own.readSomeEntries,
  reports.readRollup,
  reports.readUsage,
  recoup.readRecoupRollup,
  recoup.readRecoupBalance,
  agentNet.readPoolBalance,
  agentNet.readUserBalance,
  agentNet.readGroupedUsage,
  agentNet.readSummary,
];

/** The reads go out together, so they also race to catch the account up. */
async function look(run: Run, account: Account, reads: Read[]): Promise<void> {
  run.focus = [account];
  const results = await Promise.allSettled(reads.map((read) => read(run, account)));
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}

export async function play(run: Run, database: Client, steps: number): Promise<void> {
  const { dice, world } = run;
  await setClock(run, world.now);
  for (const code of PLANS) await putPlan(run, code);
  for (const kind of ['user', 'user', 'organization']) await open(run, kind);

  const whenToFill = dice.int(steps / 2, steps - 1);
  for (let step = 0; step < steps; step++) {
    await (step === whenToFill ? fillToTheLimit : dice.weighted(...STEPS))(run);
    await checkInvariants(database);
    for (const account of run.focus) {
      if (dice.chance(40)) await look(run, account, [...USUAL_READS, dice.pick(OTHER_READS)]);
    }
    if (dice.chance(1)) await reports.readPastTrialBalance(run, anAccount(run));
  }

  await reports.readTrialBalance(run);
  for (const account of world.accounts) await look(run, account, [own.readAllEntries, ...USUAL_READS, ...OTHER_READS]);
  await checkInvariants(database);
}
