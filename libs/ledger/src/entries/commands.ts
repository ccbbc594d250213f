import { asSeenBy, type Entry, entryOf, type EntryEvent, isRefusal, type Refusal } from '@app/domain';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { AccountDirectory } from '../accounts/directory';
import { type Idempotency, submission } from '../write/origin';
import type { Sender } from '../write/submission';
import { memberOf } from '../write/submit';
import { Writer } from '../write/writer';
import { entryCommand, type EntryInput } from './input';

export type EntryRequest = EntryInput & { readonly accountId: string; readonly idempotency?: Idempotency };

export interface Posted {
  readonly entry: Entry;
  readonly replayed: boolean;
}

/** Each request stands alone, and an account's requests apply in order. The results are in the same order. */
export class PostEntries extends Command<(Posted | Refusal)[]> {
  constructor(
    readonly sender: Sender,
    readonly requests: readonly EntryRequest[],
  ) {
    super();
  }
}

@CommandHandler(PostEntries)
export class PostEntriesHandler implements ICommandHandler<PostEntries> {
  constructor(
    private readonly directory: AccountDirectory,
    private readonly writer: Writer,
  ) {}

  async execute({ sender, requests }: PostEntries): Promise<(Posted | Refusal)[]> {
    const commands = requests.map(entryCommand);
    const members = await this.directory.findAll(commands.flatMap((command) => memberOf(command, sender) ?? []));
    // All are queued in one go, with no await between them, which is what keeps their order.
    const outcomes = commands.map((command, place) => {
      const { accountId, idempotency } = requests[place] as EntryRequest;
      const member = memberOf(command, sender);
      const named = member === undefined ? command : { ...command, member_id: members.get(member)?.id ?? member };
      return this.writer.submit(accountId, submission(named, sender, idempotency));
    });
    return (await Promise.all(outcomes)).map((outcome) =>
      isRefusal(outcome)
        ? outcome
        : { entry: asSeenBy(sender.bound, entryOf(outcome.answer as EntryEvent)), replayed: outcome.replayed },
    );
  }
}
