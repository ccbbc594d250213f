import type { AnswerTo, Command as LedgerCommand } from '@app/domain';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { AccountDirectory } from '../accounts/directory';
import { accepted } from '../refused';
import { type Idempotency, submission } from './origin';
import type { Sender, Written } from './submission';
import { Writer } from './writer';

/** All that a command for an account has besides its own fields. */
export interface Address {
  readonly sender: Sender;
  readonly accountId: string;
  readonly idempotency?: Idempotency;
}

type Answered<C extends LedgerCommand> = Omit<Written, 'answer'> & { readonly answer: AnswerTo<C> };

/** Any of the ledger's commands for an account that exists. Its `member_id` may also be an external id. */
export class Submit<C extends LedgerCommand> extends Command<Answered<C>> {
  constructor(
    readonly address: Address,
    readonly command: C,
    /** For a consumption that is only to be quoted. It takes the write path, so that the two cannot disagree. */
    readonly quoted = false,
  ) {
    super();
  }
}

@CommandHandler(Submit)
export class SubmitHandler implements ICommandHandler<Submit<LedgerCommand>> {
  constructor(
    private readonly directory: AccountDirectory,
    private readonly writer: Writer,
  ) {}

  async execute({
    address: { sender, accountId, idempotency },
    command,
    quoted,
  }: Submit<LedgerCommand>): Promise<Answered<LedgerCommand>> {
    const member = memberOf(command, sender);
    const named = member === undefined ? command : { ...command, member_id: await this.directory.idOf(member) };
    const outcome = await this.writer.submit(accountId, { ...submission(named, sender, idempotency), quoted });
    return accepted(outcome) as Answered<LedgerCommand>;
  }
}

/** A member's key spends as that member, named or not. */
export function memberOf(command: LedgerCommand, sender: Sender): string | undefined {
  return 'member_id' in command ? (command.member_id ?? sender.member) : undefined;
}
