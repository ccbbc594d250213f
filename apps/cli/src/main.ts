#!/usr/bin/env node
import { UserError } from '@app/settings';
import { Command, CommanderError } from 'commander';
import { registerBackup } from './commands/backup';
import { registerDemo } from './commands/demo';
import { registerDistribute } from './commands/distribute';
import { registerExport } from './commands/export';
import { registerImport, registerImportAccounts } from './commands/import';
import { registerKeys } from './commands/keys';
import { registerMigrate } from './commands/migrate';
import { registerPrices } from './commands/prices';
import { registerRebuild } from './commands/rebuild';
import { registerRestore } from './commands/restore';
import { registerServe } from './commands/serve';
import { registerVerify } from './commands/verify';
import { version } from './version';

// A command's file loads its heavy code inside its action, so that no command pays for another's.
const commands = [
  registerServe,
  registerDemo,
  registerImport,
  registerImportAccounts,
  registerExport,
  registerKeys,
  registerPrices,
  registerVerify,
  registerRebuild,
  registerMigrate,
  registerDistribute,
  registerBackup,
  registerRestore,
];

const USAGE_ERROR = 2;

async function main(): Promise<void> {
  const program = new Command('credit-ledger')
    .description('A double-entry, event-sourced ledger for prepaid credits.')
    .version(version())
    .showHelpAfterError('(add --help for usage)')
    .addHelpText('after', '\nExample:\n  credit-ledger serve')
    .exitOverride();
  for (const register of commands) register(program);
  await program.parseAsync();
}

main().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : USAGE_ERROR;
  } else if (error instanceof UserError) {
    console.error(`credit-ledger: ${error.message.replace(/\s*\n\s*/g, ' ')}`);
    process.exitCode = error.exitCode;
  } else {
    console.error(error instanceof Error ? error.stack : error);
    process.exitCode = 1;
  }
});
