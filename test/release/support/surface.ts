import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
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
const PRIVATE = /^client\.(constructor|send|listing|command|accountList|plain|withBody|paged)$/;

/** The names that a program can depend on outside HTTP: commands, flags, choices, settings, and the client's exports. */
export async function surfaceOf(checkout: string): Promise<string[]> {
  const { stdout } = await promisify(execFile)(process.execPath, ['-e', NAMES_IN_CODE], { cwd: checkout });
  const inCode = (JSON.parse(stdout) as string[]).filter((name) => !PRIVATE.test(name));
  return [...new Set([...inCode, ...clientTypes(checkout), ...(await commandsAndFlags([], checkout))])].sort();
}

/** Types are gone from the built code, so these are read from its source: `type A`, and `type { A, B }`. */
function clientTypes(checkout: string): string[] {
  const source = readFileSync(join(checkout, 'libs/client/src/index.ts'), 'utf8').replace(/^import [^;]*;/gm, '');
  const lists = source.match(/(?<=\btype )(\w+|\{[^}]*\})/g) ?? [];
  return lists.flatMap((list) => list.match(/\w+/g) ?? []).map((name) => `import type ${name}`);
}

/** A flag, and the flag with each of its choices. `option` is all that the help says of it. */
function usesOf(option: string): string[] {
  const [flag] = /--[\w-]+/.exec(option)!;
  const choices = /\(choices:((?:\s+"[^"]+",?)+)/.exec(option)?.[1]!.match(/[\w-]+/g) ?? [];
  return [flag, ...choices.map((choice) => `${flag} ${choice}`)];
}

async function commandsAndFlags(command: string[], checkout: string): Promise<string[]> {
  const { stdout: help } = await runCli([...command, '--help'], { checkout });
  const listed = (heading: string, name: RegExp) =>
    [...(new RegExp(`^${heading}:\n((?: .*\n)+)`, 'm').exec(help)?.[1] ?? '').matchAll(name)].map((match) => match[1]!);

  const names = listed('Options', /^ {2}(-.*(?:\n {3}.*)*)/gm)
    .flatMap(usesOf)
    .map((use) => ['run', ...command, use].join(' '));
  for (const inner of listed('Commands', /^ {2}(?!help)([\w-]+)/gm)) {
    names.push(...(await commandsAndFlags([...command, inner], checkout)));
  }
  return names;
}
