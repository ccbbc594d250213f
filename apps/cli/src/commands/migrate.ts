import { readSettings } from '@app/settings';
import type { Command } from 'commander';

const HELP = `
"serve" migrates by itself when its role owns the tables. To serve as a role that
does not, and so cannot switch the append-only guards off, run this with the
owner's DATABASE_URL before the first start and for each upgrade. Older servers
may still be running, but answer 503 once it is done. So start the new ones
first, with "serve --wait".

Example:
  credit-ledger migrate --serve-as ledger_server`;

export function registerMigrate(program: Command): void {
  program
    .command('migrate')
    .description('create or upgrade the tables, and set their privileges, without serving')
    .option('--serve-as <role>', 'a database role to give just what a server needs')
    .addHelpText('after', HELP)
    .action(async ({ serveAs }: { serveAs?: string }) => {
      const settings = readSettings(process.env);
      const { runMigrate } = await import('../run-migrate.js');
      await runMigrate(settings, serveAs);
    });
}
