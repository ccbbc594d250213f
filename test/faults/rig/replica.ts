import { join } from 'node:path';
import { type CliOptions, type Ledger, startLedger } from '../../support';
import { startProxy } from './proxy';

export type Replica = Awaited<ReturnType<typeof createReplica>>;

/** A server that can be killed and started again, with a clock and a link to the database of its own. */
export async function createReplica(databaseUrl: string, skewMs: number, env: CliOptions['env']) {
  const proxy = await startProxy(databaseUrl);
  const settings = {
    ...env,
    DATABASE_URL: proxy.url,
    NODE_OPTIONS: `--require ${JSON.stringify(join(__dirname, 'skewed-clock.js'))}`,
    CLOCK_SKEW_MS: String(skewMs),
  };

  const replica = {
    proxy,
    /** Unset from the moment it is told to stop, as a load balancer would have it. */
    server: undefined as Ledger | undefined,
    /** What its earlier processes printed. */
    log: '',
    async start() {
      replica.server = await startLedger({ sandbox: true, env: settings });
    },
    async stop(signal: NodeJS.Signals) {
      const { server } = replica;
      replica.server = undefined;
      const result = await server?.stop(signal);
      replica.log += result?.stderr ?? '';
      return result;
    },
  };
  return replica;
}
