import { pipeline } from 'node:stream/promises';
import { asCsv, asHledger, asJsonLines, changePages, Fault, journalPages, NotUnderstood } from '@app/audit';
import { ConnectionError, LedgerClient, LedgerError } from '@app/client';
import { errorCode, readSettings, resolveEndpoint, UserError } from '@app/settings';
import { keepHeapSmall } from '../heap';
import { progressBar } from '../progress';

export interface ExportFlags {
  format: 'jsonl' | 'csv' | 'hledger';
  account?: string;
  changes?: boolean;
  bom?: boolean;
}

export async function exportJournal({ format, account, changes, bom }: ExportFlags): Promise<void> {
  if (changes && (format !== 'jsonl' || account !== undefined)) {
    throw new UserError(
      '--changes writes the whole change log as JSON Lines, so it takes no --account and no other --format.',
      2,
    );
  }
  if (format === 'hledger' && account !== undefined) {
    throw new UserError('--format hledger writes the revenue of all accounts, so it takes no --account.', 2);
  }
  keepHeapSmall('auditing');
  const client = new LedgerClient(resolveEndpoint(readSettings(process.env)));
  // On the same terminal, a bar would garble the export.
  const bar = process.stdout.isTTY ? undefined : progressBar('Exporting', 'events');
  const pages = journalPages(client, { account, onProgress: (done, total) => bar?.update(done, total) });
  const pieces = {
    jsonl: () => asJsonLines(changes ? changePages(client) : pages),
    csv: () => asCsv(pages),
    hledger: () => asHledger(client.reports.revenue({ limit: 1000 })),
  };

  let started = false;
  async function* text(): AsyncGenerator<string> {
    for await (const piece of pieces[format]()) {
      yield bom && !started ? `\ufeff${piece}` : piece;
      started = true;
    }
  }

  try {
    await pipeline(text, process.stdout, { end: false });
  } catch (error) {
    // A reader that has seen enough, such as `head`, is no failure.
    if (errorCode(error) !== 'EPIPE') throw explained(error, started);
  } finally {
    bar?.clear();
  }
}

function explained(error: unknown, started: boolean): unknown {
  const outcome = started ? 'The export is incomplete.' : 'Nothing was exported.';
  if (error instanceof Fault) return new UserError(`${outcome} Fault: ${error.message}. Run "credit-ledger verify".`);
  if (error instanceof ConnectionError || error instanceof NotUnderstood)
    return new UserError(`${outcome} ${error.message}`);
  if (error instanceof LedgerError) return new UserError(`${outcome} ${error.message}`, error.status < 429 ? 2 : 1);
  return errorCode(error)
    ? new UserError(`The export is incomplete. It cannot be written: ${(error as Error).message}.`)
    : error;
}
