import type { BulkInsert } from '@app/database';
import {
  BY_SYSTEM,
  catchUp,
  type Context,
  decide,
  decideOpening,
  type Instant,
  isRefusal,
  latest,
  type LedgerEvent,
  type Origin,
  quote,
  type Refusal,
  refuse,
  repeatedTopup,
  type Step,
} from '@app/domain';
import { addAliases, append, chain, type ChainedEvent, type UsedKey } from '@app/journal';
import { ReadModelChanges } from '@app/projections';
import { v7 as uuidv7 } from 'uuid';
import { checkSender } from './bound-keys';
import type { Desk } from './desk';
import type { Outcome, Submission, Turn, Written } from './submission';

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

  carryOut({ accountId, submissions }: Turn, desk: Desk): Outcome[] {
    return submissions.map((one, place) => this.carryOutOne(accountId, desk, one, place === submissions.length - 1));
  }

  inserts(): BulkInsert[] {
    return [...append(this.events), addAliases(this.aliases), ...this.changes.inserts()];
  }

  private carryOutOne(accountId: string, desk: Desk, submission: Submission, isLast: boolean): Outcome {
    const { command, origin } = submission;
    const forbidden = checkSender(desk, submission);
    if (forbidden) return forbidden;

    if (submission.quoted && command.type === 'consume') {
      const quoted = quote(accountOn(desk), command, this.context(desk, origin));
      return isRefusal(quoted) ? quoted : { ...written(desk, undefined, false), quote: quoted };
    }

    const earlier = this.findReplay(desk, submission);
    if (earlier) return isRefusal(earlier) ? earlier : written(desk, earlier, true);

    const context = this.context(desk, origin);
    const decision =
      command.type === 'open_account'
        ? decideOpening(accountId, command, context)
        : decide(accountOn(desk), command, context);
    if (isRefusal(decision)) return decision;

    this.enter(desk, decision.steps, isLast);
    return written(desk, decision.answer, false, 'member_id' in command ? command.member_id : undefined);
  }

  private findReplay(desk: Desk, { command, origin }: Submission): LedgerEvent | Refusal | undefined {
    const answered = desk.answered(origin);
    if (answered) {
      // No hash covers a key that was kept for a repeated top-up, so it is trusted to answer nothing else.
      const fits = answered.event.type !== 'topup' || command.type === 'topup';
      if (fits && answered.fingerprint === origin.fingerprint) return answered.event;
      return refuse('idempotency_key_reused', 'This idempotency key was already used for a different command');
    }

    if (command.type !== 'topup') return undefined;
    const first = repeatedTopup(desk.topupsLike(command), command);
    if (!first || isRefusal(first)) return first;

    const { idempotency_key, idempotency_space, fingerprint } = origin;
    if (idempotency_key !== undefined && idempotency_space !== undefined && fingerprint !== undefined) {
      const { account_id, version } = first;
      this.aliases.push({ account_id, version, idempotency_key, idempotency_space, fingerprint });
      desk.noteAnswer(origin, first);
    }
    return first;
  }

  /** After a turn's last command, nothing will look at its desk's notes. */
  private enter(desk: Desk, steps: readonly Step[], isLast = false): void {
    for (const step of steps) {
      const event = chain(step.event, desk.hash);
      if (!isLast) desk.note(event);
      this.changes.apply(desk, event, step.account);
      this.events.push(event);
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

function written(desk: Desk, answer: LedgerEvent | undefined, replayed: boolean, memberId?: string): Written {
  return { answer, replayed, account: accountOn(desk), member: memberId ? desk.member(memberId) : undefined };
}
