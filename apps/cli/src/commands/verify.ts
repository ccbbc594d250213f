import type { Command } from 'commander';
import type { VerifyFlags } from '../audit/run-verify';

const HELP = `
Checks positions, hash chains and postings, and that the books kept the ledger's rules. With a FILE from
"credit-ledger export" (or - for standard input) it needs no server or database, and --changes adds the checks of
plans, prices and actors. Without one, it checks the database that "serve" uses, also while it is serving: all of
that, the append-only guards, and that every read model equals a replay of the journal.

Only --checkpoint can show that a journal was cut short, or rewritten into another history that keeps the rules.
It takes POSITION:DIGEST, or POSITION:DIGEST:NUMBER:HASH to cover the change log too.

Exit status:
  0  everything verifies
  1  a fault, named by position, account and cause
  2  nothing could be said: the call or the file was not understood, or the database could not be read

Examples:
  credit-ledger verify
  credit-ledger verify journal.jsonl --revenue revenue.csv
  credit-ledger verify journal.jsonl --changes changes.jsonl --checkpoint "$(cat kept-checkpoint.txt)"`;

export function registerVerify(program: Command): void {
  program
    .command('verify')
    .description('check an export of the journal, or the database')
    .argument('[file]', 'a whole-journal export')
    .option('--changes <file>', 'the change log, from "export --changes" run after the export of the journal')
    .option('--checkpoint <checkpoint>', 'a checkpoint kept from earlier, which the books must match')
    .option('--revenue <out.csv>', "also work the revenue report's monthly rows out from the export, into this file")
    .addHelpText('after', HELP)
    .action(async (file: string | undefined, flags: VerifyFlags) => {
      const { verify } = await import('../audit/run-verify.js');
      await verify(file, flags);
    });
}
