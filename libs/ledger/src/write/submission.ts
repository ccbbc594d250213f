import type { Account, Command, LedgerEvent, Member, OpenAccount, Origin, Quote, Refusal } from '@app/domain';

/** The erasable part of an account, which lives outside the journal. A field left out keeps its value. */
export interface Profile {
  readonly name?: string | null;
  readonly email?: string | null;
}

/** The API key behind a command. */
export interface Sender {
  readonly actor: string;
  readonly bound: boolean;
  /** The id of the member whom the key is bound to. */
  readonly member?: string;
}

/** A command on its way to be written. */
export interface Submission<C = Command | OpenAccount> {
  readonly command: C;
  readonly origin: Origin;
  readonly sender?: Sender;
  /** A consumption that is only to be quoted. */
  readonly quoted?: boolean;
  /** Written in the same transaction, if the command is accepted. */
  readonly profile?: Profile;
  /** Dropped, rather than kept waiting, if another transaction holds the account. */
  readonly optional?: boolean;
}

export interface Written {
  readonly answer: LedgerEvent | undefined;
  readonly replayed: boolean;
  /** As they stand after the command. */
  readonly account: Account;
  readonly member: Member | undefined;
  readonly quote?: Quote;
}

export type Outcome = Written | Refusal;

/** What one account does in one transaction: either its opening, or commands in order. */
export interface AccountWork {
  readonly accountId: string;
  readonly submissions: readonly Submission[];
}

/**
 * The outcomes of the first of an account's submissions: nearly always of all. Or none was decided, because the
 * account is `taken` by another transaction, or is too `large` for this one.
 */
export type WorkResult = readonly Outcome[] | 'taken' | 'large';

/**
 * A `shared` transaction never waits for a lock. The others have one account, and do wait. Only a `large` one will
 * load a large account.
 */
export type Mode = 'shared' | 'alone' | 'large';

export function isOpening(submission: Submission | undefined): submission is Submission<OpenAccount> {
  return submission?.command.type === 'open_account';
}
