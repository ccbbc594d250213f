import { randomBytes } from 'node:crypto';
import supertest from 'supertest';
import { type CliOptions, type CliResult, runCli } from './cli';
import { createDatabase, runSql } from './database';
import { type Server, startServer } from './server';

type Api = ReturnType<typeof supertest>;

export interface LedgerOptions {
  sandbox?: boolean;
  /** More settings. With DATABASE_URL among them, no database is created. */
  env?: CliOptions['env'];
}

export interface Ledger extends Server {
  adminKey: string;
  databaseUrl: string;
  /** Requests with the admin key: `api.post('/v1/accounts').send({}).expect(201)`. */
  api: Api;
  /** Requests with another key, or with none. */
  as(key?: string): Api;
  sql(text: string, parameters?: unknown[]): Promise<any[]>;
  setClock(instant: string | Date): Promise<void>;
  /** Another server on the same database. It is stopped with this one, unless this one is killed. */
  replica(env?: CliOptions['env']): Promise<Ledger>;
  /** Runs the CLI against this server and its database. */
  cli(args: string[], options?: CliOptions): Promise<CliResult>;
}

/** The built server, as a process of its own, on a new database. Start one in `beforeAll` and stop it in `afterAll`. */
export async function startLedger({ sandbox = false, env }: LedgerOptions = {}): Promise<Ledger> {
  const databaseUrl = env?.DATABASE_URL ?? (await createDatabase());
  const adminKey = env?.LEDGER_ADMIN_KEY ?? `sk_${randomBytes(24).toString('hex')}`;
  const settings = { LEDGER_SANDBOX: String(sandbox), ...env, DATABASE_URL: databaseUrl, LEDGER_ADMIN_KEY: adminKey };
  const server = await startServer(settings);
  const replicas: Ledger[] = [];

  const as = (key?: string): Api => {
    const agent = supertest.agent(server.url);
    return key ? agent.set('Authorization', `Bearer ${key}`) : agent;
  };
  const api = as(adminKey);

  return {
    ...server,
    adminKey,
    databaseUrl,
    api,
    as,
    sql: (text, parameters) => runSql(databaseUrl, text, parameters),
    async setClock(now) {
      await api.put('/v1/sandbox/clock').send({ now }).expect(200);
    },
    async replica(more) {
      const replica = await startLedger({ env: { ...settings, PORT: '0', ...more } });
      replicas.push(replica);
      return replica;
    },
    cli: (args, options) =>
      runCli(args, {
        ...options,
        env: { ...settings, LEDGER_URL: server.url, LEDGER_API_KEY: adminKey, ...options?.env },
      }),
    async stop(signal) {
      if (signal !== 'SIGKILL') await Promise.all(replicas.map((replica) => replica.stop()));
      return server.stop(signal);
    },
  };
}
