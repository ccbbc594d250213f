import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { unprivileged } from '../../../bench/processes';

const owner = unprivileged();

export function fromDebian(path: string, debianPackage: string): string {
  if (existsSync(path)) return path;
  throw new Error(`${path} is missing. Install it with: apt-get install ${debianPackage}`);
}

/** A new folder with these files, for a program's user. The run's scratch folder is closed to that user. */
export function programFolder(files: Record<string, string>): string {
  const folder = mkdtempSync(join(tmpdir(), 'credit-ledger-faults-'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  if (owner) for (const name of ['.', ...Object.keys(files)]) chownSync(join(folder, name), owner.uid, owner.gid);
  return folder;
}

export function launch(program: string, args: string[], cwd: string) {
  const child = spawn(program, args, { ...owner, cwd, env: { HOME: cwd, LC_ALL: 'C' } });
  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (log += text));
  return { child, log: () => log, exited: once(child, 'close') };
}

export async function runToEnd(program: string, args: string[], cwd: string): Promise<void> {
  const { exited, log } = launch(program, args, cwd);
  const [code] = await exited;
  if (code !== 0) throw new Error(`${program} failed:\n${log()}`);
}
