import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ImportFlags } from '../run-import';

const HELP = `
The whole file is checked before anything is sent, and running it again adds
nothing twice. It knows the columns id, account, type, amount or delta,
occurred_at, and the other fields of the five commands; the rest go into
metadata. LEDGER_URL and LEDGER_API_KEY say which ledger it talks to.

Exit 0: all rows are in. Exit 1: the ledger refused some, or stopped answering.
Exit 2: the file or the call was not understood, and nothing was written.

Examples:
  credit-ledger import usage.csv --create-accounts --opening-balance 100000
  credit-ledger import report.csv --map account=Customer --map amount=Credits
  credit-ledger import history.json --account studio --dry-run`;

export function registerImport(program: Command): void {
  program
    .command('import')
    .description('post a CSV, TSV, JSON or JSON Lines file of entries')
    .argument('<file>', 'the file, or - for standard input')
    .option('--map <field=column>', 'name the column of a field (repeatable)', collect)
    .option('--keep <column>', "put a column with a field's name into metadata (repeatable)", collect)
    .option('--ignore <column>', 'leave a column out (repeatable)', collect)
    .option('--account <account>', 'the account of rows that name none')
    .option('--type <type>', 'the type of rows that name none (default: consume)')
    .option('--create-accounts', 'open the accounts that do not exist')
    .option('--opening-balance <credits>', 'first top up each account of the file, once', credits)
    .addOption(new Option('--date-order <order>', 'how to read 03/04/2026').choices(['day-first', 'month-first']))
    .addOption(new Option('--decimal <mark>', 'the decimal mark, to read 1.200').choices(['point', 'comma']))
    .option('--encoding <name>', 'for a file that is not Unicode or Windows-1252')
    .option('--dry-run', 'check the file and send nothing')
    .option('--json', 'print {applied, replayed, refused}')
    .addHelpText('after', HELP)
    .action(async (file: string, flags: ImportFlags) => {
      const { runImport } = await import('../run-import.js');
      process.exitCode = await runImport(file, flags);
    });
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function credits(text: string): number {
  const amount = /^(\d+|\d{1,3}([,_]\d{3})+)$/.test(text) ? Number(text.replace(/\D/g, '')) : NaN;
  if (amount <= 1e15) return amount;
  throw new InvalidArgumentError('It must be a whole number of credits, up to 10^15.');
}
