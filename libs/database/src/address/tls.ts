import { errorCode, UserError } from '@app/settings';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { ConnectionOptions, SecureVersion } from 'node:tls';
import type { Parameters } from './parameters';

export type Tls = ConnectionOptions | false;

const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'] as const;
const VERSIONS = ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'] as const;

/** Takes libpq's TLS parameters, and says what to try, in order. */
export function readTls(parameters: Parameters, onSocket: boolean): { tls: Tls[]; negotiation: 'postgres' | 'direct' } {
  const negotiation = parameters.oneOf('sslnegotiation', ['postgres', 'direct']) ?? 'postgres';
  const rootCert = parameters.optional('sslrootcert') ?? defaultRootCert();
  const strict = rootCert === 'system' || negotiation === 'direct';
  const stated = parameters.oneOf('sslmode', MODES) ?? (strict ? 'verify-full' : 'prefer');
  const mode = parameters.demandsTls && !stated.startsWith('verify') ? 'require' : stated;
  const identity = {
    cert: readPem(parameters.optional('sslcert')),
    key: readPem(parameters.optional('sslkey')),
    passphrase: parameters.optional('sslpassword'),
  };
  const options: ConnectionOptions = {
    ...(parameters.optional('sslcertmode') !== 'disable' && identity),
    crl: readPem(parameters.optional('sslcrl')),
    minVersion: parameters.oneOf<SecureVersion>('ssl_min_protocol_version', VERSIONS),
    maxVersion: parameters.oneOf<SecureVersion>('ssl_max_protocol_version', VERSIONS),
  };
  if (onSocket) return { tls: [false], negotiation: 'postgres' };

  const tls = attempts(mode, rootCert, options);
  if (negotiation === 'direct' && tls.includes(false)) {
    throw new UserError(`sslnegotiation=direct needs sslmode=require or stronger, not "${mode}".`);
  }
  return { tls, negotiation };
}

function attempts(mode: (typeof MODES)[number], rootCert: string | undefined, options: ConnectionOptions): Tls[] {
  if (mode === 'disable') return [false];
  if (rootCert === 'system' && mode !== 'verify-full') {
    throw new UserError('sslrootcert=system needs sslmode=verify-full: anyone can get a public certificate.');
  }

  const ca = rootCert === 'system' ? undefined : readPem(rootCert);
  const anyName = { ...options, ca, rejectUnauthorized: ca !== undefined, checkServerIdentity: () => undefined };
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
      return [{ ...options, ca, rejectUnauthorized: true }];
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
