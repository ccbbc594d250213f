import { readSettings } from '@app/settings';
import type { Command } from 'commander';

const HELP = `
The data folder must have no database yet: a restore never replaces one.

Example:
  LEDGER_DATA_DIR=restored credit-ledger restore ledger-2026-01-31.tar.gz`;

export function registerRestore(program: Command): void {
  program
    .command('restore')
    .description('make a backup the embedded database of a new data folder')
    .argument('<file>', 'a file that "credit-ledger backup" wrote')
    .addHelpText('after', HELP)
    .action(async (file: string) => {
      const settings = readSettings(process.env);
      const { runRestore } = await import('../run-backup.js');
      await runRestore(settings, file);
    });
}
