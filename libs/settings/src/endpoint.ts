import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { adminKeyFile, ensureAdminKey } from './admin-key';
import type { Settings } from './settings';
import { UserError } from './user-error';

/** The server that a CLI command talks to. */
export interface Endpoint {
  url: string;
  apiKey: string;
}

/** LEDGER_URL and LEDGER_API_KEY, which default to the local server and its admin key. */
export function resolveEndpoint(settings: Settings): Endpoint {
  const localUrl = announcedUrl(settings) ?? httpUrl(settings.host, settings.port);
  const url = settings.ledgerUrl ?? localUrl;
  const apiKey = settings.apiKey ?? settings.adminKey;
  if (apiKey) return { url, apiKey };

  // The generated key belongs to this machine's server and is never sent to another.
  if (url !== localUrl && !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname)) {
    throw new UserError('LEDGER_URL names another machine, so set LEDGER_API_KEY to a key of that ledger.', 2);
  }
  if (!existsSync(adminKeyFile(settings))) {
    throw new UserError(
      `No API key: set LEDGER_API_KEY, or run this where "credit-ledger serve" made ${adminKeyFile(settings)}.`,
      2,
    );
  }
  return { url, apiKey: ensureAdminKey(settings).secret };
}

/**
 * Leaves the server's address in the data folder for commands run from another shell, unless that of another running
 * server is there. Returns how to take it back.
 */
export async function announceServer(settings: Settings, url: string): Promise<() => void> {
  const file = addressFile(settings);
  try {
    const earlier = readAddress(settings);
    if (earlier && earlier !== url && (await isRunning(earlier))) return () => undefined;
    writeFileSync(file, `${url}\n`, { mode: 0o600 });
    return () => {
      if (readAddress(settings) === url) rmSync(file, { force: true });
    };
  } catch {
    // A server given DATABASE_URL and LEDGER_ADMIN_KEY needs no data folder, and may have none.
    return () => undefined;
  }
}

/** A server that was killed leaves its address behind. One that is slow to answer is still running. */
function isRunning(url: string): Promise<boolean> {
  return fetch(`${url}/health/live`, { method: 'HEAD', redirect: 'error', signal: AbortSignal.timeout(2_000) }).then(
    ({ ok }) => ok,
    ({ name }: Error) => name === 'TimeoutError',
  );
}

/** The URL at which this machine reaches a server listening on `host`. */
export function httpUrl(host: string, port: number): string {
  const reachable = host === '0.0.0.0' ? '127.0.0.1' : host === '::' ? '::1' : host;
  return `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`;
}

function addressFile(settings: Settings): string {
  return join(settings.dataDir, 'server-url');
}

function announcedUrl(settings: Settings): string | undefined {
  return settings.addressGiven && settings.port !== 0 ? undefined : readAddress(settings);
}

function readAddress(settings: Settings): string | undefined {
  const file = addressFile(settings);
  return existsSync(file) ? readFileSync(file, 'utf8').trim() : undefined;
}
