import { execFile } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT, type Ledger, scratchDir } from '../support';
import type { Step } from './tasks';

const END_OF_STEP = '\u001e';
const PROBLEM = '{"type":"urn:credit-ledger:problem:';

// The real npx takes a second to find the same file.
const PRELUDE = `set -eo pipefail; exec 2>&1
npx() { [ "$1" = credit-ledger ] && node "$CHECKOUT/dist/apps/cli/src/main.js" "\${@:2}"; }`;

/** Runs the steps in one shell, as a reader would, and holds each to the output that the page shows. */
export async function follow(steps: Step[], ledger: Ledger): Promise<void> {
  const cwd = scratchDir();
  mkdirSync(join(cwd, '.credit-ledger'));
  writeFileSync(join(cwd, '.credit-ledger/admin-key'), ledger.adminKey, { mode: 0o600 });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(CHECKOUT, join(cwd, 'node_modules/credit-ledger'));
  symlinkSync(join(CHECKOUT, 'examples'), join(cwd, 'examples'));

  const script = [PRELUDE, ...steps.map((step) => `${step.script}printf ${END_OF_STEP}`)].join('\n');
  const env = {
    PATH: process.env.PATH,
    HOME: cwd,
    LANG: 'C.UTF-8',
    CHECKOUT,
    LEDGER_URL: ledger.url,
    LEDGER_SANDBOX: 'true',
    DATABASE_URL: ledger.databaseUrl,
  };
  const printed = await new Promise<string[]>((resolve) => {
    execFile('bash', ['-c', script], { cwd, env, timeout: 100_000 }, (_, stdout) => resolve(stdout.split(END_OF_STEP)));
  });

  steps.forEach((step, n) => {
    if (n === printed.length - 1) throw new Error(`This failed:\n${step.script}\nIt printed:\n${printed[n]}`);
    check(step, printed[n]!);
  });
}

function check({ script, shown }: Step, output: string): void {
  const lines = output.trimEnd().split('\n');
  const unshown = shown?.language === 'json' ? lines.slice(0, -1) : shown ? [] : lines;
  expect({ script, refusals: unshown.filter((line) => line.startsWith(PROBLEM)) }).toEqual({ script, refusals: [] });

  if (shown?.language === 'json') {
    const expected = JSON.parse(shown.text, (_, value) => (typeof value === 'string' ? like(value) : value));
    expect({ script, answer: JSON.parse(lines.at(-1)!) }).toMatchObject({ script, answer: expected });
  } else if (shown) {
    const trimmed = (text: string) => text.replace(/[ \r]+$/gm, '').trim();
    expect({ script, output: trimmed(output) }).toEqual({ script, output: like(trimmed(shown.text)) });
  }
}

function like(text: string): unknown {
  if (!text.includes('…')) return text;
  const parts = text.split('…').map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return expect.stringMatching(new RegExp(`^${parts.join('.*')}$`, 's'));
}
