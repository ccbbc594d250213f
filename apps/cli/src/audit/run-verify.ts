import { open } from 'node:fs/promises';
import {
  Fault,
  NotUnderstood,
  parseCheckpoint,
  ReadModelFault,
  type Verified,
  verifyDatabase,
  verifyFile,
} from '@app/audit';
import { sqlState } from '@app/database';
import type { Checkpoint } from '@app/journal';
import { errorCode, readSettings, UserError } from '@app/settings';
import { progressBar } from '../progress';
import { withDatabase } from '../with-database';
import { contents, withStages } from './report';

export async function verify(file: string | undefined, checkpointText: string | undefined): Promise<void> {
  try {
    const kept = checkpointText === undefined ? undefined : parseCheckpoint(checkpointText);
    const verified = await (file === undefined ? checkDatabase(kept) : checkFile(file, kept));
    const { position, digest } = verified.checkpoint;

    console.log(`Verified ${contents(verified)}.${file === undefined ? ' Every read model equals a replay.' : ''}`);
    if (kept) console.log(`Nothing up to position ${kept.position} has changed since the given checkpoint.`);
    console.log(`Checkpoint: ${position}:${digest}`);
  } catch (error) {
    throw explained(error);
  }
}

function checkDatabase(checkpoint: Checkpoint | undefined): Promise<Verified> {
  return withDatabase(readSettings(process.env), ({ background }) =>
    withStages((onProgress) => verifyDatabase(background, { checkpoint, onProgress })),
  );
}

async function checkFile(file: string, checkpoint: Checkpoint | undefined): Promise<Verified> {
  const bar = progressBar('Checking', 'MB');
  async function* bytes(): AsyncGenerator<Buffer> {
    const handle = file === '-' ? undefined : await open(file);
    const size = (await handle?.stat())?.size ?? 0;
    let done = 0;
    for await (const chunk of (handle?.createReadStream() ?? process.stdin) as AsyncIterable<Buffer>) {
      yield chunk;
      done += chunk.length;
      bar.update(Math.floor(done / 1e6), Math.ceil(size / 1e6));
    }
  }

  try {
    return await verifyFile(bytes(), { checkpoint });
  } catch (error) {
    const code = errorCode(error);
    throw code ? new NotUnderstood(`Cannot read ${JSON.stringify(file)}: ${FILE_ERRORS[code] ?? code}.`) : error;
  } finally {
    bar.clear();
  }
}

const FILE_ERRORS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
};

/** Exit status 1 is kept for books that are wrong, so that a script can tell them from a check that did not run. */
function explained(error: unknown): unknown {
  if (error instanceof ReadModelFault)
    return new UserError(`Fault: ${error.message}. The journal is sound: run "credit-ledger rebuild".`);
  if (error instanceof Fault) return new UserError(`Fault: ${error.message}.`);
  if (error instanceof NotUnderstood || error instanceof UserError) return new UserError(error.message, 2);
  return sqlState(error) ? new UserError(`The database could not be checked: ${(error as Error).message}.`, 2) : error;
}
