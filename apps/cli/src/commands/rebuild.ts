import type { Command } from 'commander';

const HELP = `
Replays the whole journal in the database that "serve" uses, and repairs every read model that differs from it. The
service keeps running. A journal that does not hash, chain or replay is not built on. Other faults, such as a broken
rule, are listed and not mended. The exit status is 1 in both cases.

Example:
  credit-ledger rebuild && credit-ledger verify`;

export function registerRebuild(program: Command): void {
  program
    .command('rebuild')
    .description('rebuild every read model from the journal')
    .option('--checkpoint <checkpoint>', 'a checkpoint kept from earlier, which the books must match')
    .addHelpText('after', HELP)
    .action(async (options: { checkpoint?: string }) => {
      const { rebuildReadModels } = await import('../audit/run-rebuild.js');
      await rebuildReadModels(options.checkpoint);
    });
}
