import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';

/** Whom to run a program as, if this process is root. Neither PostgreSQL nor PgBouncer runs as root. */
export function unprivileged(): { uid: number; gid: number } | undefined {
  const idOf = (flag: string): number => Number(execFileSync('id', [flag, 'nobody']).toString());
  return process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
}

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** The fields of a process's `stat` in Linux's /proc, from its state on, or none if it has ended. */
function statOf(pid: number): number[] {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ')
      .map(Number);
  } catch {
    return [];
  }
}

export function childrenOf(parent: number): number[] {
  return readdirSync('/proc')
    .map(Number)
    .filter((pid) => pid > 0 && statOf(pid)[1] === parent);
}

const MICROSECONDS_A_TICK = 10_000;

/** The processor time so far of a process and its children, those that have ended too. */
export function familyMicroseconds(parent: number): number {
  const ticks = [parent, ...childrenOf(parent)].flatMap((pid) => statOf(pid).slice(11, 15));
  return ticks.reduce((sum, one) => sum + one, 0) * MICROSECONDS_A_TICK;
}
