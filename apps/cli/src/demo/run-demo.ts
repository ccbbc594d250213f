import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LedgerClient } from '@app/client';
import { type AdminKey, type Environment, readSettings, UserError } from '@app/settings';
import { progressBar } from '../progress';
import { serve } from '../run-server';
import { shellWord } from '../shell-word';
import { ORGANIZATION } from './cast';
import { DAYS, Story } from './story';

export async function runDemo({ PORT, HOST, LOG_LEVEL, LEDGER_WEBHOOK_ALLOW_PRIVATE }: Environment): Promise<void> {
  const folder = temporaryFolder();
  // On exit rather than in a `finally`, which a shutdown that is given up on never reaches.
  process.once('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));

  const settings = readSettings({
    PORT,
    HOST,
    LOG_LEVEL,
    LEDGER_WEBHOOK_ALLOW_PRIVATE,
    LEDGER_DATA_DIR: folder,
    LEDGER_SANDBOX: 'true',
  });
  const progress = progressBar('Generating usage', 'days');
  try {
    await serve(settings, async (url, adminKey, database) => {
      // With retries, a demo stopped halfway would linger, knocking at its own closed port.
      const ledger = new LedgerClient({ url, apiKey: adminKey.secret, retries: 0 });
      await new Story(ledger).tell(Date.now(), (days) => progress.update(days, DAYS));
      progress.clear();
      greet(url, adminKey, database);
    });
  } finally {
    progress.clear();
  }
}

function temporaryFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), 'credit-ledger-demo-'));
  } catch (error) {
    throw new UserError(`Cannot make a temporary folder: ${(error as Error).message}. Set TMPDIR to another place.`);
  }
}

function greet(url: string, { file = '' }: AdminKey, database: string): void {
  const showKey = `cat ${shellWord(file)}`;
  console.log(`credit-ledger is listening on ${url}

This is a demo with ${DAYS} days of made-up usage. Ctrl-C stops it and deletes it.

  Console    ${url}/console
  API docs   ${url}/docs
  Admin key  ${showKey}
  Database   ${database}

See who spent the most, then look at the organization "${ORGANIZATION.external_id}":

  KEY=$(${showKey})
  curl '${url}/v1/reports/rollup?limit=5' -H "Authorization: Bearer $KEY"
  curl ${url}/v1/accounts/${ORGANIZATION.external_id}/members -H "Authorization: Bearer $KEY"

Its clock stands still. PUT /v1/sandbox/clock moves it forward.
`);
}
