import { createWriteStream, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type Ledger, spawnCli } from '../support';

const EXPORTS = { 'journal.jsonl': ['export'], 'changes.jsonl': ['export', '--changes'] };

/** The database goes when the run ends. These files let its books be studied, or verified by another version. */
export async function keepBooks({ url, adminKey }: Ledger, folder: string): Promise<void> {
  mkdirSync(folder, { recursive: true });
  for (const [file, args] of Object.entries(EXPORTS)) {
    const { child, exited } = spawnCli(args, { env: { LEDGER_URL: url, LEDGER_API_KEY: adminKey } });
    // A long run's journal is too large to collect as one string.
    await pipeline(child.stdout.removeAllListeners('data'), createWriteStream(join(folder, file)));
    expect(await exited).toMatchObject({ code: 0 });
  }
}
