import { readSettings } from '@app/settings';
import type { Command } from 'commander';

const HELP = `
Settings, from the environment:
  PORT, HOST                    where to listen (3000, 127.0.0.1); PORT=0 takes any free port
  DATABASE_URL                  PostgreSQL 15 or later (an embedded one, in the data folder)
  DATABASE_READ_URL             a standby for reports and the journal (the primary)
  LEDGER_DATA_DIR               the data folder (.credit-ledger)
  LEDGER_POSTGRES_BIN           PostgreSQL 18's programs, or npm (installed ones, or else npm's)
  LEDGER_ADMIN_KEY              24 characters or more (generated once, into the data folder)
  LEDGER_SANDBOX                true makes a new database a sandbox, with a clock you can set
  LEDGER_WEBHOOK_ALLOW_PRIVATE  true lets webhooks reach loopback and private addresses
  LEDGER_CORS_ORIGINS           the origins whose pages may call the API, with commas (none)
  LOG_LEVEL                     trace, debug, info, warn, error, fatal or silent (info)

Example:
  PORT=8080 DATABASE_URL=postgres://ledger:secret@localhost/ledger credit-ledger serve`;

export function registerServe(program: Command): void {
  program
    .command('serve')
    .description('migrate the database and serve the API and the console')
    .option('--wait', 'do not migrate: wait, not ready, until "migrate" has')
    .addHelpText('after', HELP)
    .action(async ({ wait }: { wait?: boolean }) => {
      const settings = readSettings(process.env);
      const { serve } = await import('../run-server.js');
      await serve(settings, undefined, wait);
    });
}
