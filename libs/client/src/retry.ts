const FIRST_DELAY_MS = 200;
const LONGEST_DELAY_MS = 5000;

export interface RetryLimits {
  retries?: number;
  retryForMs?: number;
}

/** Starts a call's clock, and gives whether it may be tried again after so many retries. */
export function retryBudget({ retries = 4, retryForMs = 0 }: RetryLimits): (made: number) => boolean {
  const deadline = performance.now() + retryForMs;
  return (made) => made < retries || performance.now() < deadline;
}

/** Doubles with each attempt, with jitter so that callers who failed together do not return together. */
export function backoffMs(attempt: number): number {
  return Math.min(FIRST_DELAY_MS * 2 ** attempt, LONGEST_DELAY_MS) * (0.5 + Math.random() / 2);
}

/** `Retry-After` holds seconds, or a date. */
export function retryAfterMs(header: string | null): number | undefined {
  if (header === null) return undefined;
  const wait = /^\d+(\.\d+)?$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(wait, 0);
}

export function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', finish);
      resolve();
    };
    const timer = setTimeout(finish, signal?.aborted ? 0 : milliseconds);
    signal?.addEventListener('abort', finish);
  });
}

/** Not `crypto.randomUUID`, which a browser withholds from pages served over plain HTTP. */
export function newIdempotencyKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, '0')).join('');
}
