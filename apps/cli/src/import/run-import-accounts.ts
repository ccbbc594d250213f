import { applyAccounts, checkAccounts, counted, planAccounts, type AccountsFileOptions } from '@app/importer';
import { progressBar } from '../progress';
import { connect, connectIfSet, reportCounts, reportDryRun, withCheckedFile, type RunFlags } from './run-file';

export type ImportAccountsFlags = AccountsFileOptions & RunFlags;

/** Returns the exit code. */
export function runImportAccounts(file: string, flags: ImportAccountsFlags): Promise<number> {
  const bar = progressBar('Opening', 'accounts');
  function say(line: string): void {
    bar.clear();
    console.error(line);
  }

  return withCheckedFile(
    (onProgress) => planAccounts(file, flags, onProgress),
    async (plan) => {
      if (flags.dryRun) {
        const missing = await checkAccounts(plan, connectIfSet(), { dryRun: true, onWarning: say });
        return reportDryRun(counted(plan.rowCount, 'row'), 0, missing, flags);
      }
      const onProgress = (done: number, total: number): void => bar.update(done, total);
      const applying = applyAccounts(plan, connect(), { onProgress, onWarning: say, onRefusal: say });
      return reportCounts(await applying.finally(() => bar.clear()), plan.rowCount, flags);
    },
  );
}
