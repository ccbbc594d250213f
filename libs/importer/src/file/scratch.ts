import { randomUUID } from 'node:crypto';
import { openSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Opens a private temporary file that has no name, so nothing is left behind however the process ends. */
export function openScratchFile(): number {
  const path = join(tmpdir(), `credit-ledger-import-${randomUUID()}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}
