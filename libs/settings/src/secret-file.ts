import { randomUUID } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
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
  const folder = dirname(file);
  // A new data folder is often inside someone's checkout, where `git add .` would pick up its secrets.
  if (mkdirSync(folder, { recursive: true, mode: 0o700 })) writeFileSync(join(folder, '.gitignore'), '*\n');
  writeFileSync(draft, `${secret}\n`, { mode: 0o600, flag: 'wx', flush: true });
  try {
    linkSync(draft, file);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  } finally {
    rmSync(draft);
  }
}
