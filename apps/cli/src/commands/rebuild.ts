import type { Command } from 'commander';

const HELP = `
Replays the whole journal in the database that "serve" uses, and repairs every read model that differs from it. The
service keeps running. A journal that does not verify is not built on: the exit status is then 1.

Example:
  credit-ledger rebuild && credit-ledger verify`;

export function registerRebuild(program: Command): void {
  program
    .command('rebuild')
    .description('rebuild every read model from the journal')
    .option('--checkpoint <position:digest>', 'a checkpoint kept from earlier, which the journal must match')
    .addHelpText('after', HELP)
    .action(async (options: { checkpoint?: string }) => {
      const { rebuildReadModels } = await import('../audit/run-rebuild.js');
      await rebuildReadModels(options.checkpoint);
    });
}
