import { type Command, Option } from 'commander';
import type { ExportFlags } from '../audit/run-export';

const HELP = `
Writes to standard output everything that was acknowledged before it started. It talks to LEDGER_URL with
LEDGER_API_KEY, which needs the scope audit; by default to the local server, with its admin key.

Examples:
  credit-ledger export > journal.jsonl
  credit-ledger export --changes > changes.jsonl
  credit-ledger export --format csv --account acme > acme.csv
  credit-ledger export --format hledger > credits.journal`;

export function registerExport(program: Command): void {
  program
    .command('export')
    .description("write the journal's events, the entries as a spreadsheet, or the revenue")
    .addOption(
      new Option('--format <format>', 'jsonl: every event, for verify; csv: the entries; hledger: revenue by month')
        .choices(['jsonl', 'csv', 'hledger'])
        .default('jsonl'),
    )
    .option('--account <account>', 'only this account: its UUID or external id')
    .option('--changes', 'the change log instead: who changed plans, prices, keys and webhooks')
    .option('--bom', 'start with a byte order mark, which Excel needs to read a CSV file as UTF-8')
    .addHelpText('after', HELP)
    .action(async (flags: ExportFlags) => {
      const { exportJournal } = await import('../audit/run-export.js');
      await exportJournal(flags);
    });
}
