import { setImmediate, setTimeout } from 'node:timers/promises';
import type { BulkInsert } from '@app/database';
import type { Accepted, LedgerEvent, Origin } from '@app/domain';
import { addAliases, append, chain, type ChainedEvent, type UsedKey } from '@app/journal';
import { ReadModelChanges } from '@app/projections';
import type { LockedAccount } from './locked-account';

/** Every account shares one event loop, and one decision may have 50,000 events. */
const MOST_MS_AT_ONCE = 25;
/** After a step this long that could not be cut up, others get time for a whole write, and not just one turn. */
const LONG_STEP_MS = 100;

/** What one transaction appends to the journal, and what that does to the read models. */
export class PendingWrites {
  private readonly events: ChainedEvent[] = [];
  private readonly aliases: UsedKey[] = [];
  private readonly changes = new ReadModelChanges();
  private runningSince = performance.now();

  /** Moves the account past the decision's events. */
  async append(locked: LockedAccount, { events, account }: Accepted): Promise<void> {
    for (const decided of events) {
      if (this.isTurnOver) await this.letOthersRun();
      const event = chain(decided, locked.hash);
      locked.noteAnswer(event.data, event);
      locked.facts.note(event, locked.account);
      this.changes.apply(locked, event, events.length === 1 ? account : undefined);
      this.events.push(event);
    }
    if (this.isTurnOver) await this.letOthersRun();
  }

  /** Uses up a key that came with a repeated top-up, and so has no event of its own. */
  useKey(locked: LockedAccount, origin: Origin, answer: LedgerEvent): void {
    const { idempotency_key, idempotency_space, fingerprint } = origin;
    if (idempotency_key === undefined || idempotency_space === undefined || fingerprint === undefined) return;
    const { account_id, version } = answer;
    this.aliases.push({ account_id, version, idempotency_key, idempotency_space, fingerprint });
    locked.noteAnswer(origin, answer);
  }

  inserts(): BulkInsert[] {
    return [...append(this.events), addAliases(this.aliases), ...this.changes.inserts()];
  }

  private get isTurnOver(): boolean {
    return performance.now() - this.runningSince >= MOST_MS_AT_ONCE;
  }

  private async letOthersRun(): Promise<void> {
    const ranMs = performance.now() - this.runningSince;
    await (ranMs < LONG_STEP_MS ? setImmediate() : setTimeout(ranMs / 10));
    this.runningSince = performance.now();
  }
}
