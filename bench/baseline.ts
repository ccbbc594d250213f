import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { type Figures, figuresOf, TURN_SECONDS } from './measure';
import { createDatabase, query } from './postgres';
import { Rival } from './rival';
import type { Side } from './turns';

const SQL = join(__dirname, '../../bench/sql');
const DEBIAN = '/usr/lib/postgresql';

/** The ledger that a team would write for itself: one SQL function, called by pgbench or behind HTTP. */
export class Baseline {
  private readonly pgbench = findPgbench();
  private databases = 0;

  constructor(
    private readonly serverUrl: string,
    private readonly scratch: string,
  ) {}

  /** The best rate of these numbers of clients. It pays for no HTTP, so it is a limit and no rival. */
  async limit(wallets: number, clients: readonly number[]): Promise<number> {
    const url = await this.newDatabase();
    const rates = [];
    for (const count of clients) {
      const options = `-M prepared -c ${count} -j ${Math.min(count, 2)} -T ${Math.ceil(TURN_SECONDS)} -D wallets=${wallets}`;
      rates.push((await this.run(url, options, 'consume.pgbench')).perSecond);
    }
    return Math.max(...rates);
  }

  async rival(): Promise<Rival> {
    return Rival.start(await this.newDatabase());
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
    return figuresOf(latencies, Number(/tps = ([\d.]+)/.exec(stdout)?.[1] ?? 0));
  }
}

function findPgbench(): string {
  const debian = existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : [];
  const folders = [...debian, ...(process.env.PATH ?? '').split(delimiter)];
  const found = folders.map((folder) => join(folder, 'pgbench')).find((path) => existsSync(path));
  if (!found) throw new Error('The baseline needs pgbench. On Debian it is in the package postgresql-15.');
  return found;
}
