import { hash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The hash of each migration's text in a checkout, by the name of its file. */
export function migrationHashes(checkout: string): Record<string, string> {
  const folder = join(checkout, 'migrations');
  const textOf = (file: string) => readFileSync(join(folder, file), 'utf8').replaceAll('\r\n', '\n');
  const files = readdirSync(folder).filter((file) => /^\d+-/.test(file));
  return Object.fromEntries(files.map((file) => [file, hash('sha256', textOf(file))]));
}
