import type { Key, LedgerClient } from '@app/client';
import { UserError } from '@app/settings';
import { type Command, InvalidArgumentError } from 'commander';
import { withLedger } from '../with-ledger';

interface CreateFlags {
  scope: Key['scopes'];
  account?: string;
  member?: string;
  expiresAt?: string;
  rateLimit?: number;
  json?: boolean;
}

const HELP = `
These need an admin key. LEDGER_URL and LEDGER_API_KEY say which ledger they talk to.

Example:
  credit-ledger keys create backend --scope credits:consume`;

const CREATE_HELP = `
The scopes are credits:read, credits:consume, credits:write, credits:issue, audit
and admin. A key bound to an account may only have the first three, and a key
bound to a member the first two. The secret is printed once, alone on standard
output.

Examples:
  credit-ledger keys create backend --scope credits:consume,credits:read
  credit-ledger keys create acme-app --scope credits:read --account acme
  credit-ledger keys create ada-agent --scope credits:consume --account acme --member ada`;

export function registerKeys(program: Command): void {
  const keys = program.command('keys').description('create, list and revoke API keys').addHelpText('after', HELP);
  keys
    .command('create')
    .description('create a key and print its secret')
    .argument('<name>', 'what the key is for')
    .requiredOption('--scope <scopes>', 'what it may do (repeatable, or joined by commas)', collectScopes)
    .option('--account <account>', 'bind it to this account alone')
    .option('--member <member>', 'bind it to this member of that account')
    .option('--expires-at <time>', 'when it stops working, such as 2030-01-01T00:00:00Z')
    .option('--rate-limit <requests>', 'requests a second, on each replica', wholeNumber)
    .option('--json', 'print the whole key as JSON')
    .addHelpText('after', CREATE_HELP)
    .action((name: string, flags: CreateFlags) => withLedger((ledger) => create(ledger, name, flags)));
  keys
    .command('list')
    .description('list the keys, without their secrets')
    .option('--json', 'print them as JSON')
    .addHelpText('after', '\nExample:\n  credit-ledger keys list')
    .action(({ json }: { json?: boolean }) =>
      withLedger(async (ledger) => {
        const all = await ledger.keys.list().all();
        console.log(json ? JSON.stringify(all) : table(all));
      }),
    );
  keys
    .command('revoke')
    .description('revoke a key, on every replica within 2 seconds')
    .argument('<id>', 'its id, as "keys list" shows it')
    .addHelpText('after', '\nExample:\n  credit-ledger keys revoke 0198c1de-5b7a-7c3e-9d41-6f2a8e0b7c55')
    .action((id: string) =>
      withLedger(async (ledger) => {
        // It would travel in the URL, and URLs are logged.
        if (id.startsWith('sk_')) throw new UserError('That is a secret. Give the id that "keys list" shows.', 2);
        await ledger.keys.revoke(id);
        console.log(`Revoked ${id}.`);
      }),
    );
}

async function create(ledger: LedgerClient, name: string, flags: CreateFlags): Promise<void> {
  const { scope: scopes, account, member, expiresAt: expires_at, rateLimit: rate_limit, json } = flags;
  const key = await ledger.keys.create({ name, scopes, account, member, expires_at, rate_limit });
  if (!json) console.error(`Created key ${key.id}. Its secret is shown only this once:`);
  console.log(json ? JSON.stringify(key) : key.secret);
}

function table(keys: Key[]): string {
  if (keys.length === 0) return 'There are no keys but the admin key.';
  const rows = [
    ['ID', 'NAME', 'SCOPES', 'ACCOUNT', 'EXPIRES', 'MEMBER'],
    ...keys.map((key) => [
      key.id,
      key.name.replace(/\p{Cc}/gu, '\ufffd'),
      key.scopes.join(','),
      key.account_id ?? 'any',
      key.expires_at ?? 'never',
      key.member_id ?? 'any',
    ]),
  ];
  const widths = rows.reduce<number[]>(
    (widest, row) => row.map((cell, at) => Math.max(cell.length, widest[at] ?? 0)),
    [],
  );
  return rows
    .map((row) =>
      row
        .map((cell, at) => cell.padEnd(widths[at] ?? 0))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

function collectScopes(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...value.split(',').map((scope) => scope.trim())];
}

function wholeNumber(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number.');
}
