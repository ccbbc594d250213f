import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ImportFlags } from '../import/run-import';
import type { ImportAccountsFlags } from '../import/run-import-accounts';

const EXITS = `LEDGER_URL and LEDGER_API_KEY say which ledger it talks to.

Exit 0: all rows are in. Exit 1: the ledger refused some, or stopped answering.
Exit 2: the file or the call was not understood, and nothing was written.`;

const HELP = `
The whole file is checked before anything is sent, and running it again adds
nothing twice. It knows the columns id, account, type, amount or delta,
occurred_at, and the other fields of the five commands; the rest go into
metadata. Where it would have to guess what to charge, it stops and names a flag.
${EXITS}

Examples:
  credit-ledger import usage.csv --create-accounts --opening-balance 100000
  credit-ledger import costs.xlsx --account acme --map amount=Cost --scale 100
  credit-ledger import last-year.json --history --dry-run`;

const ACCOUNTS_HELP = `
Each row needs an id or an external_id. It may have the other fields of a new
account, a balance with its expires_at, and an organization to join with a
monthly_limit and a daily_limit. Running it again changes nothing.
${EXITS}

Examples:
  credit-ledger import-accounts accounts.csv
  credit-ledger import-accounts users.xlsx --map external_id=User --dry-run`;

export function registerImport(program: Command): void {
  readingFile(program.command('import'))
    .description('post a CSV, TSV, Excel, JSON or JSON Lines file of entries')
    .option('--account <account>', 'the account of rows that name none')
    .option('--type <type>', 'the type of rows that name none, or by-sign (default: consume)')
    .option('--type-map <value=type>', 'what a value of the type column means (repeatable)', collect)
    .option('--price <name>', 'have the ledger price the consumptions')
    .option('--skip-empty', 'leave out rows with no amount')
    .addOption(new Option('--undated <choice>', 'for rows with no time among dated ones').choices(['now', 'skip']))
    .option('--history', 'book consumptions as paid elsewhere, and leave out other rows')
    .option('--overdraw', 'book consumptions whatever the balance')
    .addOption(new Option('--repeats <choice>', 'for rows that look like entries already in').choices(['skip', 'add']))
    .option('--create-accounts', 'open the accounts that do not exist')
    .option('--opening-balance <credits>', 'first top up each account of the file, once', credits)
    .addHelpText('after', HELP)
    .action(async (file: string, flags: ImportFlags) => {
      const { runImport } = await import('../import/run-import.js');
      process.exitCode = await runImport(file, flags);
    });
}

export function registerImportAccounts(program: Command): void {
  readingFile(program.command('import-accounts'))
    .description('open the accounts of a file, with their balances and memberships')
    .addOption(new Option('--repeats <choice>', 'for a second balance of one account').choices(['skip', 'add']))
    .addHelpText('after', ACCOUNTS_HELP)
    .action(async (file: string, flags: ImportAccountsFlags) => {
      const { runImportAccounts } = await import('../import/run-import-accounts.js');
      process.exitCode = await runImportAccounts(file, flags);
    });
}

function readingFile(command: Command): Command {
  return command
    .argument('<file>', 'the file, which may be gzipped, or - for standard input')
    .option('--dry-run', 'check the file and write nothing')
    .option('--json', 'print {applied, replayed, refused}')
    .option('--map <field=column>', 'name the column, or dotted path, of a field (repeatable)', collect)
    .option('--keep <column>', 'take a column for no field, whatever it looks like (repeatable)', collect)
    .option('--ignore <column>', 'leave a column out (repeatable)', collect)
    .option('--verbatim <column>', "take cells that look like a spreadsheet's errors as they are (repeatable)", collect)
    .option('--scale <factor>', 'multiply amounts, as by 100 from dollars to cents')
    .addOption(new Option('--totals <choice>', 'for rows that may be totals').choices(['skip', 'keep']))
    .addOption(new Option('--merged <choice>', 'for an amount merged over several rows').choices(['each', 'once']))
    .addOption(new Option('--date-order <order>', 'how to read 03/04/2026').choices(['day-first', 'month-first']))
    .addOption(new Option('--decimal <mark>', 'the decimal mark, to read 1.200').choices(['point', 'comma']))
    .option('--encoding <name>', 'for a file that is not Unicode or Windows-1252')
    .option('--sheet <name>', 'the sheet to read, in a workbook with several');
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function credits(text: string): number {
  const amount = /^(\d+|\d{1,3}([,_]\d{3})+)$/.test(text) ? Number(text.replace(/\D/g, '')) : NaN;
  if (amount <= 1e15) return amount;
  throw new InvalidArgumentError('It must be a whole number of credits, up to 10^15.');
}
