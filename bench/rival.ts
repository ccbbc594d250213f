import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { Connection, consumption } from './connection';
import { measure, TURN_SECONDS } from './measure';
import { query } from './postgres';
import type { Side } from './turns';

/** The baseline behind HTTP, as a process of its own. It is sent the very requests that the ledger is. */
export class Rival {
  private acknowledged = 0;

  private constructor(
    private readonly child: ChildProcess,
    private readonly url: URL,
    private readonly databaseUrl: string,
  ) {}

  static async start(databaseUrl: string): Promise<Rival> {
    const child = fork(join(__dirname, 'rival-server.js'), { env: { DATABASE_URL: databaseUrl } });
    const [port] = (await Promise.race([once(child, 'message'), once(child, 'exit')])) as [number];
    if (!child.connected) throw new Error('The rival did not start');
    return new Rival(child, new URL(`http://127.0.0.1:${port}`), databaseUrl);
  }

  consumptions(callers: number, account: () => string): Side {
    const call = async (on: Connection): Promise<number> => {
      await on.send(consumption(account()));
      this.acknowledged += 1;
      return 1;
    };
    return async () => {
      const connections = Array.from({ length: callers }, () => new Connection(this.url, 'none'));
      return measure(connections, { call }, TURN_SECONDS).finally(() => connections.forEach((one) => one.close()));
    };
  }

  async checkStored(): Promise<void> {
    const [stored] = await query<{ count: string }>(this.databaseUrl, 'SELECT count(*) FROM entries');
    if (Number(stored?.count) !== this.acknowledged) throw new Error('The rival did not store what it acknowledged');
  }

  async stop(): Promise<void> {
    if (this.child.kill()) await once(this.child, 'exit');
  }
}
