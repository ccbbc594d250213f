import { eventually, setting } from '../support';

export const ROUNDS = setting('FAULT_ROUNDS', 1);

/** A long run has backlogs to clear, and is too dear to lose to a busy minute of its machine. */
export const PATIENCE_MS = ROUNDS > 1 ? 600_000 : 60_000;

export const patiently = <T>(check: () => T | Promise<T>) => eventually(check, PATIENCE_MS);
