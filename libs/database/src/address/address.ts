import { UserError } from '@app/settings';
import { isIP } from 'node:net';
import { type ClientConfig, defaults } from 'pg';
import { AUTH_METHODS, type AuthRules } from '../pool/handshake';
import type { Target } from '../pool/session';
import { Parameters } from './parameters';
import { readTls, type Tls } from './tls';

/** Where a PostgreSQL is, and how to secure the way there. */
export interface Address {
  /** What the socket connects to. */
  socket: { path: string } | { host: string; port: number };
  /** For `pg`, which is given no URL: it reads one by rules of its own. */
  client: ClientConfig & { host: string };
  /** What to try, in order. */
  tls: Tls[];
  negotiation: 'postgres' | 'direct';
  auth: AuthRules;
  target: Target;
}

/** With one host to choose from, a preference is no demand. */
const TARGETS = {
  any: {},
  'prefer-standby': {},
  primary: { standby: false },
  standby: { standby: true },
  'read-write': { standby: false, readOnly: false },
  'read-only': { readOnly: true },
} satisfies Record<string, Target>;

/** Reads a URL's parameters, and their PG* variables, as libpq does. What it demands is honoured or refused. */
export function parseAddress(url: string, env: NodeJS.ProcessEnv = process.env): Address {
  const parameters = new Parameters(url, env);
  const client = clientOf(parameters);
  const { host, port } = client;
  const hostaddr = parameters.optional('hostaddr');
  if (hostaddr && !isIP(hostaddr)) throw new UserError(`hostaddr must be one IP address, not "${hostaddr}".`);
  const onSocket = !hostaddr && host.startsWith('/');
  const socket = onSocket ? { path: `${host}/.s.PGSQL.${port}` } : { host: hostaddr ?? host, port };

  refuseUnsupported(parameters, onSocket, env);
  const { tls, negotiation } = readTls(parameters, onSocket);
  const auth: AuthRules = {
    channelBinding: parameters.oneOf('channel_binding', ['disable', 'prefer', 'require']) ?? 'disable',
    methods: allowedMethods(parameters.optional('require_auth')),
  };
  const target =
    TARGETS[parameters.oneOf('target_session_attrs', Object.keys(TARGETS) as (keyof typeof TARGETS)[]) ?? 'any'];
  return { socket, client, tls, negotiation, auth, target };
}

/** Names a database in a message, without its password. */
export function describeAddress(url: string, env: NodeJS.ProcessEnv = process.env): string {
  const { host, port, database } = clientOf(new Parameters(url, env));
  return `${isIP(host) === 6 ? `[${host}]` : host}:${port}/${database}`;
}

function clientOf(parameters: Parameters): Address['client'] & { port: number } {
  const host = (parameters.get('host') ?? parameters.optional('hostaddr') ?? 'localhost').replace(/^\[(.*)\]$/, '$1');
  const port = parameters.get('port') ?? '5432';
  if (`${host}${port}`.includes(',')) throw new UserError("The database's settings name several hosts. Give one.");
  if (!/^\d{1,5}$/.test(port) || Number(port) > 65_535) {
    throw new UserError("The database's port must be a number up to 65535.");
  }
  const user = parameters.get('user') ?? defaults.user;
  const milliseconds = (name: string): number | undefined => Number(parameters.get(name)) || undefined;
  return {
    host,
    port: Number(port),
    user,
    password: parameters.get('password'),
    database: parameters.get('dbname') ?? user,
    // Given none, `pg` would take the process's.
    options: parameters.optional('options') ?? (process.env.PGOPTIONS && ' '),
    application_name: parameters.optional('application_name'),
    statement_timeout: milliseconds('statement_timeout'),
    lock_timeout: milliseconds('lock_timeout'),
    idle_in_transaction_session_timeout: milliseconds('idle_in_transaction_session_timeout'),
    query_timeout: milliseconds('query_timeout'),
    ssl: false,
    sslnegotiation: 'postgres',
  };
}

function refuseUnsupported(parameters: Parameters, onSocket: boolean, env: NodeJS.ProcessEnv): void {
  const demands = {
    'gssencmode=require': parameters.optional('gssencmode') === 'require',
    'sslcertmode=require': parameters.optional('sslcertmode') === 'require',
    sslcrldir: parameters.optional('sslcrldir') !== undefined,
    requirepeer: parameters.optional('requirepeer') !== undefined && onSocket,
    // `pg` looks only in the file that PGPASSFILE names.
    passfile: !parameters.get('password') && parameters.get('passfile') !== (env.PGPASSFILE || undefined),
  };
  const [demand] = Object.entries(demands).find(([, made]) => made) ?? [];
  if (demand) throw new UserError(`The database's settings have ${demand}, which credit-ledger cannot honour.`);
}

/** A list of the methods that are allowed, or, each with a `!`, of those that are not. */
function allowedMethods(list: string | undefined): readonly string[] {
  if (!list) return AUTH_METHODS;
  const items = list.split(',');
  const negated = list.startsWith('!');
  if (items.some((item) => !AUTH_METHODS.some((method) => item === (negated ? `!${method}` : method)))) {
    throw new UserError(
      `require_auth must list some of ${AUTH_METHODS.join(', ')}, all or none with "!", not "${list}".`,
    );
  }
  return negated ? AUTH_METHODS.filter((method) => !items.includes(`!${method}`)) : items;
}
