import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { startProvider, WORDS } from '../ai/provider';
import { runCli, scratchDir, send, type Server, startServer } from '../support';

const ROOT = join(__dirname, '../..');
const README = readFileSync(join(ROOT, 'README.md'), 'utf8');

function block(containing: string): string {
  return [...README.matchAll(/```\w+\n(.*?)```/gs)].map(([, code]) => code).find((code) => code.includes(containing))!;
}

describe("the README's quick start", () => {
  let folder: string;
  let server: Server;

  beforeAll(async () => {
    folder = scratchDir();
    server = await startServer({}, folder);
  });
  afterAll(() => server?.stop());

  async function run(command: string, args: string[], env = {}): Promise<string> {
    const options = { cwd: folder, env: { PATH: process.env.PATH, LEDGER_URL: server.url, ...env } };
    return (await promisify(execFile)(command, args, options)).stdout.trim();
  }

  it('leaves nothing for git to pick up', () => {
    expect(readFileSync(join(folder, '.credit-ledger/.gitignore'), 'utf8')).toBe('*\n');
  });

  it('charges an account once, however often it is run, and then for a call to a model', async () => {
    const script = block('api()');
    const again = script.replace(/^api \/v1\/accounts(\/acme\/topups)? .*\n/gm, '');
    for (const commands of [script, again]) {
      const answers = (await run('bash', ['-c', commands])).split('\n').map((line) => JSON.parse(line));
      expect(answers.slice(-2)).toMatchObject([{ sequence: 2, delta: -1800 }, { balance: 3200 }]);
    }

    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(ROOT, join(folder, 'node_modules/credit-ledger'));
    const LEDGER_API_KEY = readFileSync(join(folder, '.credit-ledger/admin-key'), 'utf8').trim();
    symlinkSync(join(ROOT, 'node_modules/openai'), join(folder, 'node_modules/openai'));
    const sync = /npx credit-ledger (.*)/.exec(block('prices sync'))![1]!.split(' ');
    expect((await runCli(sync, { env: { LEDGER_URL: server.url, LEDGER_API_KEY } })).code).toBe(0);

    const provider = await startProvider();
    const env = { LEDGER_API_KEY, OPENAI_API_KEY: 'test', OPENAI_BASE_URL: provider.script().url };
    const said = await run('node', ['--input-type=module', '-e', block('meteredFetch')], env).finally(provider.close);
    const { body } = await send(server.url, {
      method: 'GET',
      path: '/v1/accounts/acme/balance',
      headers: { 'x-api-key': LEDGER_API_KEY },
    });
    // 400 tokens at 25 credits a million, 600 cached at 2.5 and 50 of output at 200, and 20% more.
    expect([said, body.fraction]).toEqual([WORDS.join(''), '0.0258']);
  });
});
