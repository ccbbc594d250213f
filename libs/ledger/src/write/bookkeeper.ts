import type { BulkInsert } from '@app/database';
import {
  BY_SYSTEM,
  catchUp,
  checkHoldOwner,
  checkInvoiceReplay,
  type Context,
  decide,
  decideOpening,
  type Instant,
  isRefusal,
  latest,
  type LedgerEvent,
  type Origin,
  type Refusal,
  refuse,
  type Step,
} from '@app/domain';
import { addAliases, append, chain, type ChainedEvent, type UsedKey } from '@app/journal';
import { ReadModelChanges } from '@app/projections';
import { v7 as uuidv7 } from 'uuid';
import type { Desk } from './desk';
import type { Outcome, Submission } from './submission';

/** Works through one transaction's commands in memory, and collects what they write. */
export class Bookkeeper {
  private readonly events: ChainedEvent[] = [];
  private readonly aliases: UsedKey[] = [];
  private readonly changes = new ReadModelChanges();

  constructor(private readonly now: Instant) {}

  /** Writes up to `most` of the things that are due, and says whether that was all. They stand whatever follows. */
  catchUp(desk: Desk, most: number): boolean {
    if (!desk.account) return true;
    let left = most;
    for (const steps of catchUp(desk.account, this.context(desk, BY_SYSTEM))) {
      if (left-- === 0) return false;
      this.enter(desk, steps);
    }
    return true;
  }

  carryOut(accountId: string, desk: Desk, submission: Submission): Outcome {
    const { command, origin, bound } = submission;
    const closesHold = command.type === 'capture' || command.type === 'release';
    const forbidden = bound && closesHold ? checkHoldOwner(desk, command.hold_id, origin.actor) : undefined;
    if (forbidden) return forbidden;

    const earlier = this.findReplay(desk, submission);
    if (earlier) return isRefusal(earlier) ? earlier : written(desk, earlier, true);

    const context = this.context(desk, origin);
    const decision =
      command.type === 'open_account'
        ? decideOpening(accountId, command, context)
        : decide(accountOn(desk), command, context);
    if (isRefusal(decision)) return decision;

    this.enter(desk, decision.steps);
    return written(desk, decision.answer, false, 'member_id' in command ? command.member_id : undefined);
  }

  inserts(): BulkInsert[] {
    return [...append(this.events), addAliases(this.aliases), ...this.changes.inserts()];
  }

  private findReplay(desk: Desk, { command, origin }: Submission): LedgerEvent | Refusal | undefined {
    const answered = desk.answered(origin);
    if (answered) {
      if (answered.fingerprint === origin.fingerprint) return answered.event;
      return refuse('idempotency_key_reused', 'This idempotency key was already used for a different command');
    }

    if (command.type !== 'topup') return undefined;
    const first = desk.invoiceTopup(command);
    const conflict = first && checkInvoiceReplay(first, command);
    if (!first || conflict) return conflict;

    const { idempotency_key, idempotency_space, fingerprint } = origin;
    if (idempotency_key !== undefined && idempotency_space !== undefined && fingerprint !== undefined) {
      const { account_id, version } = first;
      this.aliases.push({ account_id, version, idempotency_key, idempotency_space, fingerprint });
      desk.noteAnswer(origin, first);
    }
    return first;
  }

  private enter(desk: Desk, steps: readonly Step[]): void {
    for (const step of steps) {
      const event = chain(step.event, desk.hash);
      this.changes.apply(desk, event, step.account);
      this.events.push(event);
      desk.note(event);
    }
  }

  /** An account's time never runs backwards, even if the clock does. */
  private context(desk: Desk, origin: Origin): Context {
    return { now: latest(this.now, desk.account?.recorded_at ?? this.now), origin, facts: desk, newId: uuidv7 };
  }
}

function accountOn({ account }: Desk): NonNullable<Desk['account']> {
  if (!account) throw new Error('The account has not been opened');
  return account;
}

function written(desk: Desk, answer: LedgerEvent | undefined, replayed: boolean, memberId?: string): Outcome {
  return { answer, replayed, account: accountOn(desk), member: memberId ? desk.member(memberId) : undefined };
}
