// Installs and builds whatever is out of date, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const SOURCES = [
  'apps',
  'bench',
  'libs',
  'migrations',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'nest-cli.json',
];
const STAMP = 'dist/.sources';

process.chdir(join(import.meta.dirname, '..'));

const sources = hashSources();
const built = existsSync(STAMP) && readFileSync(STAMP, 'utf8') === sources;

if (!installed({ dev: !built || process.argv.includes('--dev') })) {
  // No dependency needs its install script. The other flags undo what an outer npm command may have passed down.
  npm('ci', '--ignore-scripts', '--include=dev', '--no-audit', '--no-fund', '--no-dry-run', '--no-global');
}
if (!built) {
  npm('run', 'build');
  writeFileSync(STAMP, sources);
}

function hashSources() {
  const hash = createHash('sha256');
  for (const file of SOURCES.flatMap(filesUnder)) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

function filesUnder(path) {
  if (!existsSync(path) || /(node_modules|testing|\.spec\.ts)$/.test(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

function installed({ dev }) {
  const wanted = Object.entries(readJson('package-lock.json').packages).filter(
    ([path, locked]) => path && !locked.optional && (dev || !(locked.dev || locked.devOptional)),
  );
  return wanted.every(([path, locked]) => readJson(join(path, 'package.json'))?.version === locked.version);
}

function readJson(file) {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

function npm(...args) {
  // Standard output is left to the command that was asked for, such as `npm pack --json`.
  const { status } = spawnSync('npm', args, { stdio: ['ignore', 2, 2], shell: process.platform === 'win32' });
  if (status !== 0) process.exit(status ?? 1);
}
