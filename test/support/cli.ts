import { spawn } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';

export const CHECKOUT = join(__dirname, '../..');

export interface CliOptions {
  /** `undefined` unsets a variable. */
  env?: Record<string, string | undefined>;
  /** By default a new empty folder. */
  cwd?: string;
  stdin?: string | Buffer;
  /** A built checkout of another commit, to run in place of this one. */
  checkout?: string;
}

export interface CliResult {
  /** Null if a signal ended it. */
  code: number | null;
  stdout: string;
  stderr: string;
}

/** A new folder that is removed when the run ends. */
export function scratchDir(): string {
  return mkdtempSync(join(process.env.TEST_SCRATCH_DIR!, 'dir-'));
}

/** Starts the built CLI. None of the developer's own settings reach it. */
export function spawnCli(args: string[], { env, cwd = scratchDir(), stdin, checkout = CHECKOUT }: CliOptions = {}) {
  const main = join(checkout, 'dist/apps/cli/src/main.js');
  const child = spawn(process.execPath, [main, ...args], { cwd, env: { PATH: process.env.PATH, HOME: cwd, ...env } });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  child.stdin.on('error', () => undefined).end(stdin);
  const exited = new Promise<CliResult>((resolve, reject) => {
    child.once('error', reject).once('close', (code) => resolve({ code, ...output }));
  });
  return { child, output, exited };
}

export function runCli(args: string[], options?: CliOptions): Promise<CliResult> {
  return spawnCli(args, options).exited;
}
