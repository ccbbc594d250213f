import { type Command, InvalidArgumentError } from 'commander';
import type { SyncFlags } from '../prices/sync';

const SYNC_HELP = `
The catalogue comes with this release, so no network is needed. Each price is
named as you type it: use the name by which your code asks for the model. This
needs an admin key. LEDGER_URL and LEDGER_API_KEY say which ledger it talks to.

Examples:
  credit-ledger prices sync gpt-5 claude-sonnet-4-5 --credits-per-usd 100 --markup 20
  credit-ledger prices sync openai/gpt-5 --provider openrouter --credits-per-usd 100 --dry-run`;

export function registerPrices(program: Command): void {
  program
    .command('prices')
    .description('set prices for language models')
    .addHelpText('after', '\nExample:\n  credit-ledger prices sync gpt-5 --credits-per-usd 100')
    .command('sync')
    .description("set a price for each model, from a catalogue of providers' prices")
    .argument('<models...>', 'the names of the models')
    .requiredOption('--credits-per-usd <n>', 'how many credits a US dollar of cost is', creditsPerUsd)
    .option('--markup <percent>', 'what to add to the cost (default: as it is, or 0 for a new price)', percent)
    .option('--provider <id>', "whose prices to take (default: the model's maker)")
    .option('--dry-run', 'print what would change, and write nothing')
    .addHelpText('after', SYNC_HELP)
    .action(async (models: string[], flags: SyncFlags) => (await import('../prices/sync.js')).sync(models, flags));
}

function creditsPerUsd(text: string): string {
  if (/^\d{1,10}(\.\d{1,4})?$/.test(text) && Number(text) > 0) return text;
  throw new InvalidArgumentError('It must be a number above 0, such as 100, with up to 10 digits and 4 places.');
}

function percent(text: string): string {
  if (/^\d{1,5}(\.\d{1,4})?$/.test(text) && Number(text) <= 10_000) return String(Number(text));
  throw new InvalidArgumentError('It must be a number from 0 to 10000, such as 20, with up to 4 places.');
}
