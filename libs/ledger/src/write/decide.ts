import type { Sql } from '@app/database';
import {
  type Accepted,
  type Account,
  BY_SYSTEM,
  type Context,
  decide,
  decideDue,
  decideOpening,
  type Instant,
  isRefusal,
  latest,
  type LedgerEvent,
  type Needs,
  needsOf,
  needsOfDue,
  NotLoaded,
  type Origin,
  type Quote,
  quote,
  type Refusal,
  refuse,
  repeatedTopup,
} from '@app/domain';
import { v7 as uuidv7 } from 'uuid';
import { checkSender } from './bound-keys';
import { loadFacts, Wanted } from './load-facts';
import type { LockedAccount } from './locked-account';
import type { PendingWrites } from './pending-writes';
import type { AccountWork, Outcome, Submission } from './submission';

export interface Deciding {
  readonly tx: Sql;
  readonly now: Instant;
  readonly accountLimit: number;
  readonly pending: PendingWrites;
  /** After this long, no more is begun. */
  readonly mostMs: number;
}

/** With neither events nor a quote, it repeats an earlier answer. */
type Verdict = Partial<Accepted> & { readonly quote?: Quote };

/**
 * Appends all that is due, which stands whatever follows, and then what the commands decide. It gives the outcomes of
 * as many commands as it had time for.
 */
export async function decideWork(work: AccountWork, locked: LockedAccount, deciding: Deciding): Promise<Outcome[]> {
  const { tx, now, accountLimit, pending } = deciding;
  const { facts } = locked;
  const deadline = performance.now() + deciding.mostMs;
  // An account's time never runs backwards, even if the clock does.
  const context = (origin: Origin): Context => ({
    now: latest(now, locked.account?.recorded_at ?? now),
    origin,
    facts,
    newId: uuidv7,
    accountLimit,
  });

  /** What came before a step may have changed its needs, which are then loaded afresh. */
  const withNeeds = async <T>(needs: () => Needs, step: () => T): Promise<T> => {
    try {
      return step();
    } catch (error) {
      const wanted = new Wanted();
      if (error instanceof NotLoaded) wanted.add(locked.id, facts, needs());
      if (wanted.isEmpty) throw error;
      await loadFacts(tx, wanted);
      return withNeeds(needs, step);
    }
  };

  while (locked.account) {
    const [account, system] = [locked.account, context(BY_SYSTEM)];
    const due = await withNeeds(
      () => needsOfDue(account, system.now),
      () => decideDue(account, system),
    );
    if (!due) break;
    await pending.append(locked, due);
    if (performance.now() > deadline) return [];
  }

  const outcomes: Outcome[] = [];
  for (const submission of work.submissions) {
    const { command, origin } = submission;
    const verdict = await withNeeds(
      () => needsOf(command, locked.account, facts),
      () => judge(locked, submission, context(origin), pending),
    );
    if (!isRefusal(verdict) && verdict.events) await pending.append(locked, verdict as Accepted);
    outcomes.push(isRefusal(verdict) ? verdict : written(locked, submission, verdict));
    if (performance.now() > deadline) break;
  }
  return outcomes;
}

function judge(
  locked: LockedAccount,
  submission: Submission,
  context: Context,
  pending: PendingWrites,
): Verdict | Refusal {
  const { command } = submission;
  if (command.type === 'open_account') return decideOpening(locked.id, command, context);

  const account = opened(locked);
  const forbidden = checkSender(account, locked.facts, submission);
  if (forbidden) return forbidden;

  if (submission.quoted && command.type === 'consume') {
    const quoted = quote(account, command, context);
    return isRefusal(quoted) ? quoted : { quote: quoted };
  }
  const earlier = findReplay(locked, submission, pending);
  if (earlier) return isRefusal(earlier) ? earlier : { answer: earlier };
  return decide(account, command, context);
}

function findReplay(
  locked: LockedAccount,
  { command, origin }: Submission,
  pending: PendingWrites,
): LedgerEvent | Refusal | undefined {
  const answered = locked.answered(origin);
  if (answered) {
    // No hash covers a key that was kept for a repeated top-up, so it is trusted to answer nothing else.
    const fits = answered.event.type !== 'topup' || command.type === 'topup';
    if (fits && answered.fingerprint === origin.fingerprint) return answered.event;
    return refuse('idempotency_key_reused', 'This idempotency key was already used for a different command');
  }
  const first = command.type === 'topup' ? repeatedTopup(locked.facts, command) : undefined;
  if (first && !isRefusal(first)) pending.useKey(locked, origin, first);
  return first;
}

function written(locked: LockedAccount, { command }: Submission, { answer, events, quote }: Verdict): Outcome {
  const member =
    'member_id' in command && command.member_id ? locked.facts.peek('member', command.member_id) : undefined;
  return { answer, replayed: !events && !quote, account: opened(locked), member, quote };
}

function opened({ account }: LockedAccount): Account {
  if (!account) throw new Error('The account has not been opened');
  return account;
}
