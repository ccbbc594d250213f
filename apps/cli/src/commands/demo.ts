import type { Command } from 'commander';

const HELP = `
The ledger is a sandbox in a temporary folder, removed when you stop it. Of the
settings it takes only PORT, HOST, LOG_LEVEL, LEDGER_POSTGRES_BIN and
LEDGER_WEBHOOK_ALLOW_PRIVATE, so it never touches your database or data folder.

Example:
  PORT=8080 credit-ledger demo`;

export function registerDemo(program: Command): void {
  program
    .command('demo')
    .description('serve a throwaway ledger with 90 days of generated usage')
    .addHelpText('after', HELP)
    .action(async () => {
      const { runDemo } = await import('../demo/run-demo.js');
      await runDemo(process.env);
    });
}
