import { execFile } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { CHECKOUT, scratchDir } from '../../support';

const RELEASE = '8b92f70';
export const BUILD_TIMEOUT_MS = 20 * 60_000;

const run = promisify(execFile);

/** The release, taken from git and built with its own lockfile. A folder named in RELEASE_DIR keeps it for next time. */
export async function buildRelease(): Promise<string> {
  const folder = resolve(process.env.RELEASE_DIR || scratchDir());
  if (!existsSync(join(folder, 'package.json'))) {
    const archive = join(scratchDir(), 'release.tar');
    await run('git', ['archive', `--output=${archive}`, RELEASE], { cwd: CHECKOUT }).catch(({ stderr }) => {
      throw new Error(`git cannot give commit ${RELEASE}. In a shallow clone, run "git fetch --unshallow".\n${stderr}`);
    });
    mkdirSync(folder, { recursive: true });
    await run('tar', ['-xf', archive], { cwd: folder });
  }
  // Jest's NODE_ENV would reach the console's build.
  await run('node', ['scripts/bootstrap.mjs'], { cwd: folder, env: { ...process.env, NODE_ENV: undefined } });
  return folder;
}
