import { errorCode, UserError } from '@app/settings';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { ConnectionOptions } from 'node:tls';

export type Tls = ConnectionOptions | false;

/** Where a PostgreSQL is, and how to secure the way there. */
export interface Address {
  /** The URL without its TLS parameters, to which `pg` gives meanings of its own. */
  connectionString: string;
  /** What to try, in order. */
  tls: Tls[];
}

/** Reads a URL's TLS parameters, and their PG* variables, as libpq does. */
export function parseAddress(url: string, env: NodeJS.ProcessEnv = process.env): Address {
  const [base = '', query] = url.split(/\?(.*)/s);
  const parameters = new URLSearchParams(query?.replaceAll('+', '%2B'));
  const take = (name: string): string | undefined => {
    const value = parameters.get(name) ?? env[`PG${name.toUpperCase()}`];
    parameters.delete(name);
    return value || undefined;
  };

  const rootCert = take('sslrootcert') ?? defaultRootCert();
  const required = /^(true|1)$/.test(take('ssl') ?? '');
  const mode = take('sslmode') ?? (rootCert === 'system' ? 'verify-full' : required ? 'require' : 'prefer');
  const identity = { cert: readPem(take('sslcert')), key: readPem(take('sslkey')), passphrase: take('sslpassword') };
  parameters.delete('uselibpqcompat');

  const onSocket = /^\/|^%2f/i.test(parameters.get('host') ?? /\/\/(?:.*@)?([^/]*)/.exec(base)?.[1] ?? '');
  return {
    connectionString: parameters.size > 0 ? `${base}?${parameters.toString()}` : base,
    tls: onSocket ? [false] : tlsAttempts(mode, rootCert, identity),
  };
}

/** Names a database in a message, without its password. */
export function describeAddress(url: string): string {
  return url.replace(/^[^/]*\/\/(.*@)?/s, '').replace(/\?.*/s, '');
}

function tlsAttempts(mode: string, rootCert: string | undefined, identity: ConnectionOptions): Tls[] {
  if (mode === 'disable') return [false];
  if (rootCert === 'system' && mode !== 'verify-full') {
    throw new UserError('sslrootcert=system needs sslmode=verify-full: anyone can get a public certificate.');
  }

  const ca = rootCert === 'system' ? undefined : readPem(rootCert);
  const anyName = { ...identity, ca, rejectUnauthorized: ca !== undefined, checkServerIdentity: () => undefined };
  switch (mode) {
    case 'allow':
      return [false, anyName];
    case 'prefer':
      return [anyName, false];
    case 'require':
      return [anyName];
    case 'verify-ca':
      if (!ca) throw new UserError('sslmode=verify-ca needs sslrootcert, the file of the certificate authority.');
      return [anyName];
    case 'verify-full':
      return [{ ...identity, ca, rejectUnauthorized: true }];
    default:
      throw new UserError(`sslmode must be disable, allow, prefer, require, verify-ca or verify-full, not "${mode}".`);
  }
}

function defaultRootCert(): string | undefined {
  const file = join(homedir(), '.postgresql', 'root.crt');
  return existsSync(file) ? file : undefined;
}

function readPem(file: string | undefined): string | undefined {
  try {
    return file && readFileSync(file, 'utf8');
  } catch (error) {
    throw new UserError(`Cannot read ${file}, which the database's TLS settings name (${errorCode(error)}).`);
  }
}
