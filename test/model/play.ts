import type { Client } from 'pg';
import { checkAlerts, checkInvariants } from './books';
import type { Account } from './naive/state';
import * as own from './reads/account';
import * as agentNet from './reads/agent-net';
import { readAsMember } from './reads/member-key';
import * as recoup from './reads/recoup';
import * as reports from './reads/reports';
import { readClosedMonths, readRevenue } from './reads/revenue';
import { readLabels, readUsage } from './reads/usage';
import type { Run } from './run';
import { anAccount, PLANS, PRICES } from './steps/choices';
import { advanceClock, changePlanBehindRefill, setClock } from './steps/clock';
import { drainToTheLimit, fillToTheLimit, sendAlone, sendBatch } from './steps/commands';
import { createKey } from './steps/keys';
import { allocate, changeMember } from './steps/members';
import { putPrice } from './steps/prices';
import { SCENES } from './steps/scenes';
import { SELLING_SCENES } from './steps/selling-scenes';
import { open, patchGrant, patchStatus, patchTerms, putPlan } from './steps/terms';

type Step = (run: Run) => Promise<void>;
type Read = (run: Run, account: Account) => Promise<unknown>;

const STEPS: [weight: number, Step][] = [
  [100, sendAlone],
  [14, sendBatch],
  [28, advanceClock],
  [20, changeMember],
  [4, allocate],
  [10, patchTerms],
  [6, patchStatus],
  [5, patchGrant],
  [2, putPlan],
  [2, putPrice],
  [4, createKey],
  [3, changePlanBehindRefill],
  [3, open],
];

const USUAL_READS: Read[] = [own.readBalance, own.readGrants, own.readLatestEntries, own.readMembers];

const OTHER_READS: Read[] = [
  own.readAccount,
  own.readStatement,
  own.readPastBalance,
  own.readAllGrants,
  own.readHolds,
  own.readSomeEntries,
  reports.readRollup,
  readUsage,
  readUsage,
  readLabels,
  reports.readConversation,
  reports.readByIdempotencyKey,
  reports.readPayment,
  readRevenue,
  readAsMember,
  recoup.readRecoupRollup,
  recoup.readRecoupBalance,
  agentNet.readPoolBalance,
  agentNet.readUserBalance,
  agentNet.readGroupedUsage,
  agentNet.readSummary,
];

/** The reads go out together, so they also race to catch the account up. */
async function look(run: Run, account: Account, reads: Read[]): Promise<void> {
  // Views across accounts may lag behind a hold that lapsed, until its own account has been read.
  const isBehind = (other: Account) => other.holds.some(({ entryId }) => entryId && !entryId.value);
  run.focus = run.world.accounts.filter(isBehind);
  for (const other of run.focus) await own.readAllEntries(run, other);

  run.focus = [account];
  const results = await Promise.allSettled(reads.map((read) => read(run, account)));
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}

/** The steps that are not left to chance. The balance limits come late, since an account does little else afterwards. */
function plan({ dice }: Run, steps: number): Map<number, Step> {
  const ranked = [...SCENES, ...SCENES, ...SELLING_SCENES].map((scene) => ({ scene, rank: dice.int(0, 999) }));
  const turns = ranked.sort((a, b) => a.rank - b.rank).map(({ scene }) => scene);
  turns.splice(-2, 0, fillToTheLimit);
  turns.splice(-1, 0, drainToTheLimit);
  return new Map(turns.map((turn, i) => [Math.floor(((i + 1) * steps) / (turns.length + 1)), turn]));
}

export async function play(run: Run, database: Client, steps: number): Promise<void> {
  const { dice, world } = run;
  await setClock(run, world.now);
  for (const code of PLANS) await putPlan(run, code);
  for (const name of PRICES) await putPrice(run, name);
  for (const kind of ['user', 'user', 'organization']) await open(run, kind);

  const planned = plan(run, steps);
  for (let step = 0; step < steps; step++) {
    await (planned.get(step) ?? dice.weighted(...STEPS))(run);
    await checkInvariants(database);
    for (const account of run.focus) {
      if (dice.chance(40)) await look(run, account, [...USUAL_READS, dice.pick(OTHER_READS)]);
    }
    if (dice.chance(1)) await reports.readPastTrialBalance(run, anAccount(run));
  }

  await readClosedMonths(run);
  await reports.readTrialBalance(run);
  for (const account of world.accounts) {
    await look(run, account, [own.readAllEntries, ...USUAL_READS, ...OTHER_READS]);
    await checkAlerts(database, account);
  }
  await checkInvariants(database);
}
