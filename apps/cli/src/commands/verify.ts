import type { Command } from 'commander';

const HELP = `
With a FILE from "credit-ledger export" (or - for standard input), checks positions, hash chains, postings and
balances, with no server or database. Without one, checks the database that "serve" uses, also while it is serving,
and that every read model equals a replay of the journal.

Only --checkpoint can show that a journal was cut short, or rewritten with every hash recomputed.

Exit status:
  0  everything verifies
  1  a fault, named by position, account and cause
  2  nothing could be said: the call or the file was not understood, or the database could not be read

Examples:
  credit-ledger verify
  credit-ledger verify journal.jsonl --checkpoint "$(cat kept-checkpoint.txt)"`;

export function registerVerify(program: Command): void {
  program
    .command('verify')
    .description('check an export of the journal, or the database')
    .argument('[file]', 'a whole-journal export')
    .option('--checkpoint <position:digest>', 'a checkpoint kept from earlier, which the journal must match')
    .addHelpText('after', HELP)
    .action(async (file: string | undefined, options: { checkpoint?: string }) => {
      const { verify } = await import('../audit/run-verify.js');
      await verify(file, options.checkpoint);
    });
}
