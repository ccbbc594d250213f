import { LedgerClient } from '@app/client';
import { applyPlan, ImportError, planImport, type Outcome, type Plan, type ReadOptions } from '@app/importer';
import { readSettings, resolveEndpoint, UserError } from '@app/settings';
import { progressBar } from './progress';

export interface ImportFlags extends ReadOptions {
  createAccounts?: boolean;
  openingBalance?: number;
  dryRun?: boolean;
  json?: boolean;
}

/** About half a minute, which rides out a restart or a failover. */
const RETRIES = 10;
const [ALL_IN, SOME_LEFT_OUT, NOTHING_WRITTEN] = [0, 1, 2];

/** Returns the exit code. */
export async function runImport(file: string, flags: ImportFlags): Promise<number> {
  const checking = progressBar('Checking', 'rows');
  let plan: Plan | undefined;
  try {
    plan = await planImport(file, flags, (rows) => checking.update(rows)).finally(() => checking.clear());
    for (const note of plan.notes) console.error(note);
    if (flags.dryRun) return reportDryRun(plan, flags);
    const ledger = new LedgerClient({ ...resolveEndpoint(readSettings(process.env)), retries: RETRIES });
    return report(await apply(plan, ledger, flags), plan, flags);
  } catch (error) {
    if (!(error instanceof ImportError || error instanceof UserError)) throw error;
    for (const line of error.message.split('\n')) console.error(`credit-ledger: ${line}`);
    console.error('Nothing was written.');
    return NOTHING_WRITTEN;
  } finally {
    plan?.close();
  }
}

function apply(plan: Plan, ledger: LedgerClient, { createAccounts, openingBalance }: ImportFlags): Promise<Outcome> {
  const bars = { accounts: progressBar('Opening', 'accounts'), rows: progressBar('Importing', 'rows') };
  const clear = (): void => Object.values(bars).forEach((bar) => bar.clear());
  return applyPlan(plan, ledger, {
    createAccounts,
    openingBalance,
    onProgress: (step, done, total) => bars[step].update(done, total),
    onRefusal(line) {
      clear();
      console.error(line);
    },
  }).finally(clear);
}

function reportDryRun({ rowCount, accountCount }: Plan, { json }: ImportFlags): number {
  const summary = `${count(rowCount, 'row')} of ${count(accountCount, 'account')} can be imported. Nothing was sent.`;
  if (json) console.error(summary);
  console.log(json ? JSON.stringify({ applied: 0, replayed: 0, refused: 0 }) : summary);
  return ALL_IN;
}

function report(outcome: Outcome, plan: Plan, { json, createAccounts }: ImportFlags): number {
  const { applied, replayed, refused, accountsOpened, openingBalances, interruption } = outcome;
  if (json) {
    console.log(JSON.stringify({ applied, replayed, refused }));
  } else {
    if (accountsOpened > 0) console.log(`Opened ${count(accountsOpened, 'account')}.`);
    if (openingBalances.applied > 0) console.log(`Gave ${count(openingBalances.applied, 'opening balance')}.`);
    console.log(`${count(applied, 'row')} applied, ${grouped(replayed)} already in, ${grouped(refused)} refused.`);
  }

  if (openingBalances.kept > 0) {
    console.error(`${count(openingBalances.kept, 'account')} already had another opening balance, and got no second.`);
  }
  if (outcome.refusalCodes.has('not_found') && !createAccounts)
    console.error('--create-accounts opens unknown accounts.');
  if (interruption !== undefined) {
    const left = count(plan.rowCount - applied - replayed - refused, 'row');
    console.error(`credit-ledger: stopped with ${left} to go. ${interruption}`);
    console.error('Run the same command again to finish: nothing is added twice.');
  }
  return refused + openingBalances.refused > 0 || interruption !== undefined ? SOME_LEFT_OUT : ALL_IN;
}

function count(number: number, noun: string): string {
  return `${grouped(number)} ${noun}${number === 1 ? '' : 's'}`;
}

function grouped(number: number): string {
  return number.toLocaleString('en-US');
}
