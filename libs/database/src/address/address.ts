import { UserError } from '@app/settings';
import { AUTH_METHODS, type AuthRules } from '../pool/handshake';
import { Parameters } from './parameters';
import type { Target } from '../pool/session';
import { readTls, type Tls } from './tls';

/** Where a PostgreSQL is, and how to secure the way there. */
export interface Address {
  /** The URL without the parameters below, which `pg` ignores or gives meanings of its own. */
  connectionString: string;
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
  const [base = '', query = ''] = url.split(/\?(.*)/s);
  const parameters = new Parameters(query, env);
  const onSocket = /^\/|^%2f/i.test(parameters.peek('host') ?? /\/\/(?:.*@)?([^/]*)/.exec(base)?.[1] ?? '');

  refuseUnsupported(parameters, onSocket);
  const { tls, negotiation } = readTls(parameters, onSocket);
  const auth: AuthRules = {
    channelBinding: parameters.oneOf('channel_binding', ['disable', 'prefer', 'require']) ?? 'disable',
    methods: allowedMethods(parameters.take('require_auth')),
  };
  const target =
    TARGETS[parameters.oneOf('target_session_attrs', Object.keys(TARGETS) as (keyof typeof TARGETS)[]) ?? 'any'];
  return { connectionString: base + parameters.rest(), tls, negotiation, auth, target };
}

/** Names a database in a message, without its password. */
export function describeAddress(url: string): string {
  return url.replace(/^[^/]*\/\/(.*@)?/s, '').replace(/\?.*/s, '');
}

function refuseUnsupported(parameters: Parameters, onSocket: boolean): void {
  const demands = {
    'gssencmode=require': parameters.take('gssencmode') === 'require',
    'sslcertmode=require': parameters.peek('sslcertmode') === 'require',
    sslcrldir: parameters.take('sslcrldir') !== undefined,
    requirepeer: parameters.take('requirepeer') !== undefined && onSocket,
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
