import { randomUUID } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { errorCode, UserError } from './user-error';

/** The secret in a file that only its owner can read, generated if the file is missing. */
export function ensureSecretFile(file: string, generate: () => string): string {
  try {
    if (!existsSync(file)) create(file, generate());
    return readFileSync(file, 'utf8').trim();
  } catch (error) {
    throw new UserError(`Cannot use ${file} (${errorCode(error)}). Set LEDGER_DATA_DIR to a folder that you own.`);
  }
}

// A link appears whole or not at all, so a crash leaves no half-written secret and two racing starts agree on one.
function create(file: string, secret: string): void {
  const draft = `${file}.${randomUUID()}`;
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  writeFileSync(draft, `${secret}\n`, { mode: 0o600, flag: 'wx', flush: true });
  try {
    linkSync(draft, file);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  } finally {
    rmSync(draft);
  }
}
