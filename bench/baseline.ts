import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { type Figures, figuresOf, TURN_SECONDS } from './measure';
import { createDatabase, query } from './postgres';
import type { Side } from './turns';

const SQL = join(__dirname, '../../bench/sql');
const DEBIAN = '/usr/lib/postgresql';

/** The ledger that a team would write for itself, called by pgbench with no HTTP in between. */
export class Baseline {
  private readonly pgbench = findPgbench();
  private databases = 0;

  constructor(
    private readonly serverUrl: string,
    private readonly scratch: string,
  ) {}

  /** With its best of 4, 16 and 64 clients. */
  async consumptions(wallets: number): Promise<Side> {
    const url = await this.newDatabase();
    const tried = [];
    for (const clients of [4, 16, 64]) {
      const options = `-M prepared -c ${clients} -j 2 -T ${Math.ceil(TURN_SECONDS)} -D wallets=${wallets}`;
      const side = (): Promise<Figures> => this.run(url, options, 'consume.pgbench');
      tried.push({ side, rate: (await side()).perSecond });
    }
    return tried.reduce((best, one) => (one.rate > best.rate ? one : best)).side;
  }

  async rollup(events: number, wallets: number): Promise<Side> {
    const url = await this.newDatabase();
    const history = readFileSync(join(SQL, 'history.sql'), 'utf8')
      .replaceAll(':events', String(events))
      .replaceAll(':wallets', String(wallets));
    for (const statement of history.split(';\n')) await query(url, statement);
    return () => this.run(url, '-t 20', 'rollup.pgbench');
  }

  private async newDatabase(): Promise<string> {
    const url = await createDatabase(this.serverUrl, `baseline_${++this.databases}`);
    await query(url, readFileSync(join(SQL, 'baseline.sql'), 'utf8'));
    return url;
  }

  private async run(url: string, options: string, script: string): Promise<Figures> {
    const logs = mkdtempSync(join(this.scratch, 'pgbench-'));
    const args = ['-n', '--log', ...options.split(' '), '-f', join(SQL, script), url];
    const { stdout } = await promisify(execFile)(this.pgbench, args, { cwd: logs });
    // The third field of a log line is the transaction's time in microseconds.
    const lines = readdirSync(logs).flatMap((log) => readFileSync(join(logs, log), 'utf8').trim().split('\n'));
    const latencies = lines.map((line) => Number(line.split(' ')[2]) / 1000);
    return figuresOf(latencies, Number(/tps = ([\d.]+)/.exec(stdout)?.[1]));
  }
}

function findPgbench(): string {
  const debian = existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : [];
  const folders = [...debian, ...(process.env.PATH ?? '').split(delimiter)];
  const found = folders.map((folder) => join(folder, 'pgbench')).find((path) => existsSync(path));
  if (!found) throw new Error('The baseline needs pgbench. On Debian it is in the package postgresql-15.');
  return found;
}
