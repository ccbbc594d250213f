import type { Account, LedgerEvent, Member, Origin } from '@app/domain';
import type { Stream } from '@app/projections';
import type { Snapshot } from './account-cache';
import { KnownFacts } from './known-facts';

export interface Answered {
  readonly fingerprint: string | undefined;
  readonly event: LedgerEvent;
}

/**
 * An account that this transaction owns. It keeps up with the events that are appended, so a command sees the ones
 * before it just as if each had been committed.
 */
export class LockedAccount implements Stream {
  /** Undefined until it has been opened. */
  account: Account | undefined;
  hash: string | null;
  readonly facts: KnownFacts;
  private readonly answers = new Map<string, Answered>();

  constructor(
    readonly id: string,
    catalogue: KnownFacts,
    private readonly stored?: Snapshot,
  ) {
    this.account = stored?.account;
    this.hash = stored?.hash ?? null;
    this.facts = new KnownFacts(catalogue);
  }

  get members(): Stream['members'] {
    return {
      get: (id) => this.facts.peek('member', id),
      set: (id, member: Member) => this.facts.set('member', id, member),
    };
  }

  answered({ idempotency_space, idempotency_key }: Origin): Answered | undefined {
    return idempotency_key === undefined ? undefined : this.answers.get(`${idempotency_space} ${idempotency_key}`);
  }

  noteAnswer({ idempotency_space, idempotency_key, fingerprint }: Omit<Origin, 'actor'>, event: LedgerEvent): void {
    if (idempotency_key === undefined) return;
    this.answers.set(`${idempotency_space} ${idempotency_key}`, { fingerprint, event });
  }

  /** @param xid of this transaction */
  snapshot(xid: number): Snapshot | undefined {
    const { account, hash, stored } = this;
    if (stored?.hash === hash) return stored;
    return account && hash ? { account, hash, xmin: xid } : undefined;
  }
}
