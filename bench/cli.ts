import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, createReadStream, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Service } from './service';

const MAIN = join(__dirname, '../apps/cli/src/main.js');
const NOTE_MEMORY = `import fs from 'fs'; process.on('exit', () => fs.writeFileSync('status', fs.readFileSync('/proc/self/status')))`;

/** Names of files in the service's folder. The input comes through a pipe. */
export interface Files {
  readonly input?: string;
  readonly output?: string;
}

/** Runs the CLI against the service. Its peak memory needs Linux's /proc. */
export async function runCli(
  { folder, environment }: Service,
  args: string,
  { input, output = 'output' }: Files = {},
): Promise<{ seconds: number; megabytes: number }> {
  const stdout = openSync(join(folder, output), 'w');
  const started = performance.now();
  const child = spawn(process.execPath, ['--import', `data:text/javascript,${NOTE_MEMORY}`, MAIN, ...args.split(' ')], {
    cwd: folder,
    env: environment,
    stdio: [input ? 'pipe' : 'ignore', stdout, 'inherit'],
  });
  if (input && child.stdin) createReadStream(join(folder, input)).pipe(child.stdin);
  await once(child, 'exit').finally(() => closeSync(stdout));
  if (child.exitCode !== 0) throw new Error(`${args} failed`);
  const kilobytes = Number(/VmHWM:\s+(\d+)/.exec(readFileSync(join(folder, 'status'), 'utf8'))?.[1]);
  return { seconds: (performance.now() - started) / 1000, megabytes: kilobytes / 1024 };
}
