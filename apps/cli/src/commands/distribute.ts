import { readSettings } from '@app/settings';
import { type Command, InvalidArgumentError } from 'commander';

const MOST_SHARDS = 1_024;

const HELP = `
DATABASE_URL is the coordinator's, as the ledger's owner. Stop every server
first. The ledger, empty or not, is converted in place, all or nothing.

Example:
  credit-ledger distribute --shards 16`;

function shardCount(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MOST_SHARDS) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${MOST_SHARDS}.`);
}

export function registerDistribute(program: Command): void {
  program
    .command('distribute')
    .description('spread the ledger over the workers of a Citus cluster')
    .option('--shards <n>', 'the most workers that it can ever use (default: 4 for each worker)', shardCount)
    .addHelpText('after', HELP)
    .action(async ({ shards }: { shards?: number }) => {
      const settings = readSettings(process.env);
      const { runDistribute } = await import('../run-distribute.js');
      await runDistribute(settings, shards);
    });
}
