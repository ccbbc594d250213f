import { readSettings } from '@app/settings';
import type { Command } from 'commander';

const HELP = `
The server may keep running. The file holds the whole database, webhook secrets
included, but not the admin key. With DATABASE_URL, use pg_dump instead.

Example:
  credit-ledger backup ledger-2026-01-31.tar.gz`;

export function registerBackup(program: Command): void {
  program
    .command('backup')
    .description('copy the embedded database into a file')
    .argument('<file>', 'the .tar.gz file to create')
    .addHelpText('after', HELP)
    .action(async (file: string) => {
      const settings = readSettings(process.env);
      const { runBackup } = await import('../run-backup.js');
      await runBackup(settings, file);
    });
}
