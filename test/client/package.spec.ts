import { spawnSync } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchDir } from '../support';

const ROOT = join(__dirname, '../..');

const USE = `
import { LedgerClient, type Entry } from 'credit-ledger/client';
import { meteredFetch } from 'credit-ledger/ai';
const ledger = new LedgerClient({ url: '', apiKey: 'sk_' });
export const metered: typeof fetch = meteredFetch(ledger, { account: 'ada', labels: { feature: 'chat' } });
// @ts-expect-error a label is text
meteredFetch(ledger, { account: 'ada', labels: { feature: 1 } });
export async function use(): Promise<number> {
  const entries: Entry[] = await ledger.entries.list('ada', { type: 'consume' }).all();
  // @ts-expect-error an amount is a number
  await ledger.consume('ada', { amount: '5' });
  // @ts-expect-error there is no such route
  await ledger.request('GET', '/v1/nothing');
  // @ts-expect-error the path needs its account
  await ledger.request('GET', '/v1/accounts/{account}');
  // @ts-expect-error a sum may be a bigint
  const used: number = (await ledger.balance('ada')).period.used;
  return (await ledger.balance('ada')).available + entries.length + used;
}`;

function node(cwd: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

it('has the types of the OpenAPI document as it is now', () => {
  expect(node(ROOT, 'libs/client/scripts/generate.mjs', '--check')).toEqual({ status: 0, output: '' });
});

describe('installed with nothing else of the package, and none of its dependencies', () => {
  let project: string;

  beforeAll(() => {
    project = scratchDir();
    for (const path of ['package.json', 'dist/libs/client', 'dist/libs/ai']) {
      cpSync(join(ROOT, path), join(project, 'node_modules/credit-ledger', path), { recursive: true });
    }
  });

  it('is the same client from an ES module and from CommonJS', () => {
    writeFileSync(join(project, 'required.cjs'), `module.exports = require('credit-ledger/client');`);
    writeFileSync(
      join(project, 'main.mjs'),
      `import { LedgerClient, LedgerError } from 'credit-ledger/client';
       import { meteredFetch } from 'credit-ledger/ai';
       import required from './required.cjs';
       console.log(LedgerClient.name, meteredFetch.name, LedgerError === required.LedgerError);`,
    );
    expect(node(project, 'main.mjs')).toEqual({ status: 0, output: 'LedgerClient meteredFetch true\n' });
  });

  it('gives both of them its types', () => {
    const files = ['use.mts', 'use.cts'];
    for (const file of files) writeFileSync(join(project, file), USE);
    const flags = ['--noEmit', '--strict', '--module', 'node16', '--lib', 'es2022,dom', '--skipDefaultLibCheck'];
    expect(node(project, require.resolve('typescript/bin/tsc'), ...flags, ...files)).toEqual({ status: 0, output: '' });
  });
});
