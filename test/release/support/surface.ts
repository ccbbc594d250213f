import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { runCli } from '../../support';

const NAMES_IN_CODE = `
  const exported = require('./dist/libs/client/src');
  const client = new exported.LedgerClient({ url: 'http://127.0.0.1', apiKey: 'unused' });
  const names = Object.keys(exported).map((name) => 'import ' + name);
  for (const name of [...Object.keys(client), ...Object.getOwnPropertyNames(exported.LedgerClient.prototype)]) {
    if (typeof client[name] === 'function') names.push('client.' + name);
    else names.push(...Object.keys(client[name] ?? {}).map((inner) => 'client.' + name + '.' + inner));
  }
  const environment = new Proxy({}, { get: (_, name) => void names.push('setting ' + name) });
  require('./dist/libs/settings/src').readSettings(environment);
  console.log(JSON.stringify(names));`;

/** TypeScript's `private` leaves no trace in the built code. */
const PRIVATE = /^client\.(constructor|send|listing|command|accountList)$/;

/** The names that a program can depend on outside HTTP: commands, flags, settings, and the client's functions. */
export async function surfaceOf(checkout: string): Promise<string[]> {
  const { stdout } = await promisify(execFile)(process.execPath, ['-e', NAMES_IN_CODE], { cwd: checkout });
  const inCode = (JSON.parse(stdout) as string[]).filter((name) => !PRIVATE.test(name));
  return [...new Set([...inCode, ...(await commandsAndFlags([], checkout))])].sort();
}

async function commandsAndFlags(command: string[], checkout: string): Promise<string[]> {
  const { stdout: help } = await runCli([...command, '--help'], { checkout });
  const listed = (heading: string, name: RegExp) =>
    [...(new RegExp(`^${heading}:\n((?: .*\n)+)`, 'm').exec(help)?.[1] ?? '').matchAll(name)].map((match) => match[1]!);

  const names = listed('Options', /^ {2}(?:-\w, )?(--[\w-]+)/gm).map((flag) => ['run', ...command, flag].join(' '));
  for (const inner of listed('Commands', /^ {2}(?!help)([\w-]+)/gm)) {
    names.push(...(await commandsAndFlags([...command, inner], checkout)));
  }
  return names;
}
