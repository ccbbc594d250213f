import { open } from 'node:fs/promises';
import {
  Fault,
  type FileOptions,
  type KeptCheckpoint,
  NotUnderstood,
  parseCheckpoint,
  ReadModelFault,
  type Verified,
  verifyDatabase,
  verifyFile,
} from '@app/audit';
import { sqlState } from '@app/database';
import { errorCode, readSettings, UserError } from '@app/settings';
import { keepHeapSmall } from '../heap';
import { type Progress, progressBar } from '../progress';
import { withFilledDatabase } from '../with-database';
import { threadFrom } from './threads';
import { withRevenueFile } from './revenue-file';
import { contents, counted, withStages } from './report';

export interface VerifyFlags {
  checkpoint?: string;
  changes?: string;
  revenue?: string;
}

export async function verify(file: string | undefined, flags: VerifyFlags): Promise<void> {
  keepHeapSmall('auditing');
  try {
    const kept = flags.checkpoint === undefined ? undefined : parseCheckpoint(flags.checkpoint);
    const verified = await (file === undefined ? checkDatabase(flags, kept) : checkFile(file, flags, kept));
    const { checkpoint, changes } = verified;
    const ofJournal = `${checkpoint.position}:${checkpoint.digest}`;

    console.log(`Verified ${contents(verified)}.${file === undefined ? ' Every read model equals a replay.' : ''}`);
    if (verified.events === 0) console.log('The journal is empty.');
    if (verified.clockJump) {
      console.log(
        `This passes only as a sandbox, whose clock can jump. In a real ledger it is a fault: ${verified.clockJump}.`,
      );
    }
    if (kept) console.log(`Nothing up to position ${kept.position} has changed since the given checkpoint.`);
    if (kept?.changes) console.log(`Nor has the change log up to number ${kept.changes.number}.`);
    console.log(
      changes
        ? `With ${counted(changes.number, 'change')}, the checkpoint is ${ofJournal}:${changes.number}:${changes.hash}`
        : 'Plans, prices and actors were not checked: that needs --changes.',
    );
    if (flags.revenue) console.log(`Wrote the revenue by month to ${flags.revenue}.`);
    console.log(`Checkpoint: ${ofJournal}`);
  } catch (error) {
    throw explained(error);
  }
}

function checkDatabase({ changes, revenue }: VerifyFlags, checkpoint?: KeptCheckpoint): Promise<Verified> {
  if (changes !== undefined) throw new NotUnderstood('--changes goes with a FILE. A database has its own change log.');
  if (revenue !== undefined) throw new NotUnderstood('--revenue needs a FILE from "credit-ledger export".');
  return withFilledDatabase(readSettings(process.env), ({ background }) =>
    withStages((onProgress) => verifyDatabase(background, { checkpoint, onProgress, threadFrom })),
  );
}

async function checkFile(
  file: string,
  { changes, revenue }: VerifyFlags,
  checkpoint?: KeptCheckpoint,
): Promise<Verified> {
  if (file === '-' && changes === '-') throw new NotUnderstood('Only one of the two files can be standard input.');
  const bar = progressBar('Checking', 'MB');
  const check = (onEvent?: FileOptions['onEvent']): Promise<Verified> =>
    verifyFile(bytesOf(file, bar), {
      checkpoint,
      changes: changes === undefined ? undefined : bytesOf(changes),
      onEvent,
      threadFrom,
    });
  try {
    return await (revenue === undefined ? check() : withRevenueFile(revenue, [file, changes ?? file], check));
  } finally {
    bar.clear();
  }
}

async function* bytesOf(file: string, bar?: Progress): AsyncGenerator<Buffer> {
  try {
    const handle = file === '-' ? undefined : await open(file);
    const size = (await handle?.stat())?.size ?? 0;
    let done = 0;
    for await (const chunk of (handle?.createReadStream() ?? process.stdin) as AsyncIterable<Buffer>) {
      yield chunk;
      done += chunk.length;
      bar?.update(Math.floor(done / 1e6), Math.ceil(size / 1e6));
    }
  } catch (error) {
    const code = errorCode(error);
    throw code ? new NotUnderstood(`Cannot read ${JSON.stringify(file)}: ${FILE_ERRORS[code] ?? code}.`) : error;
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
