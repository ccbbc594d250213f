import { resolve } from 'node:path';
import { UserError } from './user-error';

export type Environment = Readonly<Record<string, string | undefined>>;

const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export const MIN_ADMIN_KEY_LENGTH = 24;
/** One for each of a server's pools. */
const MIN_CONNECTIONS = 5;

/** What the environment says, checked. It is a class so that Nest can inject it. */
export class Settings {
  readonly port: number;
  readonly host: string;
  /** Whether PORT or HOST was given, as opposed to left at its default. */
  readonly addressGiven: boolean;
  /** Undefined means the embedded PostgreSQL. */
  readonly databaseUrl: string | undefined;
  readonly databaseReadUrl: string | undefined;
  /** Over all of a server's pools. Undefined leaves each at its own size. */
  readonly databaseMaxConnections: number | undefined;
  /** An absolute path. */
  readonly dataDir: string;
  /** LEDGER_ADMIN_KEY as given; `ensureAdminKey` has the key in force. */
  readonly adminKey: string | undefined;
  readonly sandbox: boolean;
  readonly webhookAllowPrivate: boolean;
  /** How many open holds, and how many grants with credits left, callers may give one account. */
  readonly accountLimit: number;
  /** As a browser spells them in its `Origin` header. */
  readonly corsOrigins: readonly string[];
  /** LEDGER_URL and LEDGER_API_KEY as given; `resolveEndpoint` fills in their defaults. */
  readonly ledgerUrl: string | undefined;
  readonly apiKey: string | undefined;
  readonly logLevel: LogLevel;

  constructor(env: Environment) {
    const read = <T>(name: string, parse: (value: string, name: string) => T): T | undefined => {
      const value = env[name]?.trim();
      return value ? parse(value, name) : undefined;
    };

    this.port = read('PORT', port) ?? 3000;
    this.host = read('HOST', host) ?? '127.0.0.1';
    this.addressGiven = Boolean(env.PORT || env.HOST);
    this.databaseUrl = read('DATABASE_URL', postgresUrl);
    this.databaseReadUrl = read('DATABASE_READ_URL', postgresUrl);
    this.databaseMaxConnections = read('DATABASE_MAX_CONNECTIONS', connections);
    this.dataDir = resolve(read('LEDGER_DATA_DIR', String) ?? '.credit-ledger');
    this.adminKey = read('LEDGER_ADMIN_KEY', adminKey);
    this.sandbox = read('LEDGER_SANDBOX', flag) ?? false;
    this.webhookAllowPrivate = read('LEDGER_WEBHOOK_ALLOW_PRIVATE', flag) ?? false;
    this.accountLimit = read('LEDGER_ACCOUNT_LIMIT', count) ?? 50_000;
    this.corsOrigins = read('LEDGER_CORS_ORIGINS', origins) ?? [];
    this.ledgerUrl = read('LEDGER_URL', ledgerUrl);
    this.apiKey = read('LEDGER_API_KEY', key);
    this.logLevel = read('LOG_LEVEL', logLevel) ?? 'info';

    if (this.databaseReadUrl && !this.databaseUrl) {
      throw new UserError('DATABASE_READ_URL needs DATABASE_URL: the embedded database has no standby.');
    }
  }
}

export function readSettings(env: Environment = process.env): Settings {
  return new Settings(env);
}

/** LEDGER_POSTGRES_BIN: `npm`, or an absolute path. It is about the machine, so it holds for every ledger of a process. */
export function postgresFolder(env: Environment = process.env): string | undefined {
  const folder = env.LEDGER_POSTGRES_BIN?.trim();
  if (folder === 'npm') return folder;
  return folder ? resolve(folder) : undefined;
}

function invalid(name: string, expected: string, value: string): UserError {
  return new UserError(`${name} must be ${expected}, not ${JSON.stringify(value)}.`);
}

function port(value: string, name: string): number {
  if (!/^\d{1,5}$/.test(value) || Number(value) > 65_535) throw invalid(name, 'a number from 0 to 65535', value);
  return Number(value);
}

function count(value: string, name: string): number {
  if (!/^[1-9]\d{0,8}$/.test(value)) throw invalid(name, 'a whole number above 0', value);
  return Number(value);
}

function connections(value: string, name: string): number {
  if (!/^\d{1,3}$/.test(value) || Number(value) < MIN_CONNECTIONS) {
    throw invalid(name, `a number from ${MIN_CONNECTIONS} to 999`, value);
  }
  return Number(value);
}

function host(value: string, name: string): string {
  const bare = value.replace(/^\[(.*)\]$/, '$1');
  if (!/^[\w.:%-]+$/.test(bare)) throw invalid(name, 'a host name or an IP address', value);
  return bare;
}

function flag(value: string, name: string): boolean {
  if (!/^(true|false)$/i.test(value)) throw invalid(name, 'true or false', value);
  return value.toLowerCase() === 'true';
}

function origins(list: string, name: string): string[] {
  const values = list.split(',').map((value) => value.trim());
  return values.filter(Boolean).map((value) => {
    if (!/^[a-z][\w+.-]*:\/\/[^/?#@*]+\/?$/i.test(value) || !URL.canParse(value)) {
      throw invalid(name, 'origins such as https://app.example.com, with no path or wildcard', value);
    }
    const { protocol, host } = new URL(value);
    return `${protocol}//${host}`;
  });
}

function logLevel(value: string, name: string): LogLevel {
  const level = LOG_LEVELS.find((known) => known === value.toLowerCase());
  if (!level) throw invalid(name, `one of ${LOG_LEVELS.join(', ')}`, value);
  return level;
}

// The values below may hold secrets, so their errors never repeat them.

function postgresUrl(value: string, name: string): string {
  // libpq allows a user with no host, which names a socket; the URL standard does not.
  if (!/^postgres(ql)?:\/\//.test(value) || !URL.canParse(value.replace('@/', '@localhost/'))) {
    throw new UserError(
      `${name} must look like postgres://user:password@host:5432/database, with special characters percent-encoded.`,
    );
  }
  return value;
}

function ledgerUrl(value: string, name: string): string {
  if (!/^https?:\/\//i.test(value) || !URL.canParse(value)) {
    throw new UserError(`${name} must be an http or https URL, such as http://127.0.0.1:3000.`);
  }
  return value.replace(/\/+$/, '');
}

function key(value: string, name: string): string {
  if (!/^[!-~]+$/.test(value)) throw new UserError(`${name} must be printable ASCII with no spaces.`);
  return value;
}

function adminKey(value: string, name: string): string {
  if (value.length < MIN_ADMIN_KEY_LENGTH) {
    throw new UserError(`${name} must have ${MIN_ADMIN_KEY_LENGTH} characters or more, and has ${value.length}.`);
  }
  return key(value, name);
}
