import { execFile } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { CHECKOUT, scratchDir } from '../../support';

export const BUILD_TIMEOUT_MS = 20 * 60_000;

const run = promisify(execFile);

/** A release, taken from git and built with its own lockfile. A folder named in RELEASES_DIR keeps it for next time. */
export async function buildRelease(release: string): Promise<string> {
  const folder = resolve(process.env.RELEASES_DIR || process.env.TEST_SCRATCH_DIR!, release);
  if (!existsSync(join(folder, 'package.json'))) {
    const archive = join(scratchDir(), 'release.tar');
    await run('git', ['archive', `--output=${archive}`, release], { cwd: CHECKOUT }).catch(({ stderr }) => {
      throw new Error(`git cannot give commit ${release}. In a shallow clone, run "git fetch --unshallow".\n${stderr}`);
    });
    mkdirSync(folder, { recursive: true });
    await run('tar', ['-xf', archive], { cwd: folder });
  }
  // Jest's NODE_ENV would reach the console's build.
  await run('node', ['scripts/bootstrap.mjs'], { cwd: folder, env: { ...process.env, NODE_ENV: undefined } });
  return folder;
}
