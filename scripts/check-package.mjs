// Installs the `npm pack` tarball outside the checkout, as a user would: it must serve, import and answer a rollup.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';

const project = mkdtempSync(join(tmpdir(), 'credit-ledger-package-'));
const bin = join(project, 'node_modules/.bin/credit-ledger');
const asUser = {
  cwd: project,
  env: { PATH: process.env.PATH, PORT: '0', LOG_LEVEL: 'warn', LEDGER_POSTGRES_BIN: 'npm' },
};

try {
  install();
  const server = spawn(bin, ['serve'], { ...asUser, stdio: ['ignore', 'pipe', 'inherit'], timeout: 120_000 });
  const exited = once(server, 'exit');
  try {
    await use(await addressOf(server));
  } finally {
    server.kill('SIGTERM');
    await exited;
  }
  assert.equal(server.exitCode, 0, 'the server stops cleanly');
  console.log('The installed package serves, imports and answers a rollup.');
} finally {
  rmSync(project, { recursive: true, force: true });
}

function install() {
  const packed = run('npm', ['pack', '--json', '--pack-destination', project], {
    cwd: join(import.meta.dirname, '..'),
  });
  const [{ filename, files }] = JSON.parse(packed);
  const strays = files.map(({ path }) => path).filter((path) => /\.spec\.|\/testing\//.test(path));
  assert.deepEqual(strays, [], 'the package holds no tests');
  assert.ok(
    files.some(({ path }) => path === 'monitoring/alerts.yml'),
    'the package holds the alerting rules',
  );

  writeFileSync(join(project, 'package.json'), '{"private": true}');
  run('npm', ['install', `./${filename}`, '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'], {
    cwd: project,
  });
  const pages = files.map(({ path }) => path).filter((path) => path.endsWith('.md'));
  assert.deepEqual(pages.flatMap(deadLinksOf), [], 'every link in the manual leads to a file of the package');
}

function deadLinksOf(page) {
  const file = join(project, 'node_modules/credit-ledger', page);
  return [...readFileSync(file, 'utf8').matchAll(/\]\((?!\w+:)([^)#]+)/g)]
    .filter(([, target]) => !existsSync(join(dirname(file), target)))
    .map(([, target]) => `${page}: ${target}`);
}

async function addressOf(server) {
  for await (const line of createInterface(server.stdout)) {
    const url = /listening on (\S+)/.exec(line)?.[1];
    if (url) return url;
  }
  throw new Error('The installed server did not start.');
}

async function use(url) {
  writeFileSync(join(project, 'usage.csv'), 'id,account,amount\n1,acme,30\n2,globex,5\n3,acme,12\n');
  const counts = run(bin, ['import', 'usage.csv', '--create-accounts', '--opening-balance', '100', '--json'], asUser);
  assert.deepEqual(JSON.parse(counts), { applied: 3, replayed: 0, refused: 0 });

  const key = readFileSync(join(project, '.credit-ledger/admin-key'), 'utf8').trim();
  const response = await fetch(`${url}/v1/reports/rollup`, { headers: { authorization: `Bearer ${key}` } });
  assert.equal(response.status, 200);
  const { data } = await response.json();
  assert.deepEqual(
    data.map((row) => row.consumed),
    [42, 5],
  );

  for (const path of ['/docs', '/openapi.json', '/console']) {
    assert.equal((await fetch(url + path)).status, 200, `GET ${path}`);
  }
  assert.ok(!existsSync(join(project, 'node_modules/stripe')), "Stripe's library is optional");
  for (const name of ['credit-ledger/client', 'credit-ledger/ai', 'credit-ledger/stripe']) {
    run('node', ['--input-type=commonjs', '-e', `require("${name}")`], asUser);
    run('node', ['--input-type=module', '-e', `import "${name}"`], asUser);
  }
  assert.match(run(bin, ['prices', 'sync', 'gpt-4o-mini', '--credits-per-usd', '100'], asUser), /version 1/);
}

function run(command, args, options) {
  return execFileSync(command, args, { ...options, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}
