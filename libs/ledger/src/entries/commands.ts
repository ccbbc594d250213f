import { type Entry, entryOf, isEntry, isRefusal, type Refusal } from '@app/domain';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { AccountDirectory } from '../accounts/directory';
import { accepted } from '../refused';
import { type Idempotency, submission } from '../write/origin';
import type { Outcome, Sender, Written } from '../write/submission';
import { Writer } from '../write/writer';
import { entryCommand, type EntryInput } from './input';

export type EntryRequest = EntryInput & { readonly accountId: string; readonly idempotency?: Idempotency };

export interface Posted {
  readonly entry: Entry;
  readonly replayed: boolean;
}

export function posted({ answer, replayed }: Written): Posted {
  if (!answer || !isEntry(answer)) throw new Error('The command was not answered by an entry');
  return { entry: entryOf(answer), replayed };
}

export class PostEntry extends Command<Posted> {
  constructor(
    readonly sender: Sender,
    readonly request: EntryRequest,
  ) {
    super();
  }
}

@CommandHandler(PostEntry)
export class PostEntryHandler implements ICommandHandler<PostEntry> {
  constructor(
    private readonly directory: AccountDirectory,
    private readonly writer: Writer,
  ) {}

  async execute({ sender, request }: PostEntry): Promise<Posted> {
    const member = memberOf(request);
    const memberId = member === undefined ? undefined : await this.directory.idOf(member);
    return posted(accepted(await submit(this.writer, sender, request, memberId)));
  }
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
    const members = await this.directory.findAll(requests.flatMap((request) => memberOf(request) ?? []));
    // All are queued in one go, with no await between them, which is what keeps their order.
    const outcomes = requests.map((request) => {
      const member = memberOf(request);
      return submit(this.writer, sender, request, member && (members.get(member)?.id ?? member));
    });
    return (await Promise.all(outcomes)).map((outcome) => (isRefusal(outcome) ? outcome : posted(outcome)));
  }
}

function memberOf(request: EntryRequest): string | undefined {
  return request.type === 'consume' ? (request.body.member ?? undefined) : undefined;
}

/** A member's key spends as that member, named or not. */
function submit(writer: Writer, sender: Sender, request: EntryRequest, named: string | undefined): Promise<Outcome> {
  const command = entryCommand(request, named ?? sender.member);
  return writer.submit(request.accountId, submission(command, sender, request.idempotency));
}
