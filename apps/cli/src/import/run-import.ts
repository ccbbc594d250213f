import { applyPlan, checkPlan, counted, isAllIn, planImport } from '@app/importer';
import type { ApplyOptions, Outcome, Plan, ReadOptions } from '@app/importer';
import { progressBar } from '../progress';
import {
  connect,
  connectIfSet,
  reportCounts,
  reportDryRun,
  SOME_LEFT_OUT,
  withCheckedFile,
  type RunFlags,
} from './run-file';

export type ImportFlags = ReadOptions & RunFlags & Pick<ApplyOptions, 'createAccounts' | 'openingBalance' | 'repeats'>;

/** Returns the exit code. */
export function runImport(file: string, flags: ImportFlags): Promise<number> {
  const bars = {
    repeats: progressBar('Comparing', 'accounts'),
    accounts: progressBar('Opening', 'accounts'),
    rows: progressBar('Importing', 'rows'),
  };
  const clear = (): void => Object.values(bars).forEach((bar) => bar.clear());
  function say(line: string): void {
    clear();
    console.error(line);
  }
  const options: ApplyOptions = {
    ...flags,
    onProgress: (step, done, total) => bars[step].update(done, total),
    onWarning: say,
    onRefusal: say,
  };

  return withCheckedFile(
    (onProgress) => planImport(file, flags, onProgress, (plan) => isAllIn(plan, connectIfSet())),
    async (plan) => {
      if (!flags.dryRun) return report(await applyPlan(plan, connect(), options).finally(clear), plan, flags);
      const checked = await checkPlan(plan, connectIfSet(), { ...options, dryRun: true }).finally(clear);
      const repeats = checked.repeats.count;
      sayRepeats(repeats);
      const rows = `${counted(plan.rowCount - repeats, 'row')} of ${counted(plan.accountCount, 'account')}`;
      return reportDryRun(rows, plan.leftOut + repeats, checked.missing, flags);
    },
  );
}

function sayRepeats(count: number): void {
  if (count > 0) console.error(`left out of those: ${counted(count, 'row')} like an entry that is already in`);
}

function report(outcome: Outcome, plan: Plan, flags: ImportFlags): number {
  const { repeats, accountsOpened, openingBalances, refusalCodes } = outcome;
  sayRepeats(repeats);
  if (!flags.json && accountsOpened > 0) console.log(`Opened ${counted(accountsOpened, 'account')}.`);
  if (!flags.json && openingBalances.applied > 0)
    console.log(`Gave ${counted(openingBalances.applied, 'opening balance')}.`);

  const hints = [
    outcome.charged > 0 &&
      `Warning: an earlier run without --history charged ${counted(outcome.charged, 'row')} of these. A charge stays until it is refunded.`,
    openingBalances.kept > 0 &&
      `${counted(openingBalances.kept, 'account')} already had another opening balance, and got no second.`,
    refusalCodes.has('not_found') && !flags.createAccounts && '--create-accounts opens unknown accounts.',
    refusalCodes.has('insufficient_credits') &&
      '--history books usage that was paid for elsewhere, and --overdraw charges it whatever the balance.',
    refusalCodes.has('idempotency_key_reused') &&
      'A reused key means that the row is already in with other values, or from a run with other options.',
  ].filter((hint) => hint !== false);
  const code = reportCounts({ ...outcome, skipped: plan.leftOut + repeats }, plan.rowCount - repeats, flags, hints);
  return openingBalances.refused > 0 ? SOME_LEFT_OUT : code;
}
