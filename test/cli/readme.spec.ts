import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { scratchDir, type Server, startServer } from '../support';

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

  it('charges an account once, however often it is run, and then through the client', async () => {
    const script = block('api()');
    const again = script.replace(/^api \/v1\/accounts(\/acme\/topups)? .*\n/gm, '');
    for (const commands of [script, again]) {
      const answers = (await run('bash', ['-c', commands])).split('\n').map((line) => JSON.parse(line));
      expect(answers.slice(-2)).toMatchObject([{ sequence: 2, delta: -1800 }, { balance: 3200 }]);
    }

    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(ROOT, join(folder, 'node_modules/credit-ledger'));
    const LEDGER_API_KEY = readFileSync(join(folder, '.credit-ledger/admin-key'), 'utf8').trim();
    expect(await run('node', ['--input-type=module', '-e', block('withHold')], { LEDGER_API_KEY })).toBe('4.35 3196');
  });
});
