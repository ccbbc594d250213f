import type { Quote } from '@app/domain';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { AccountDirectory } from '../accounts/directory';
import { type ConsumeInput, entryCommand } from '../entries/input';
import { accepted } from '../refused';
import { submission } from '../write/origin';
import type { Sender } from '../write/submission';
import { Writer } from '../write/writer';

/** It takes the write path and stops short of writing, so that it cannot disagree with the consumption. */
export class QuoteConsumption extends Command<Quote> {
  constructor(
    readonly sender: Sender,
    readonly accountId: string,
    readonly body: ConsumeInput,
  ) {
    super();
  }
}

@CommandHandler(QuoteConsumption)
export class QuoteConsumptionHandler implements ICommandHandler<QuoteConsumption> {
  constructor(
    private readonly directory: AccountDirectory,
    private readonly writer: Writer,
  ) {}

  async execute({ sender, accountId, body }: QuoteConsumption): Promise<Quote> {
    const memberId = body.member == null ? sender.member : await this.directory.idOf(body.member);
    const command = entryCommand({ type: 'consume', body }, memberId);
    const { quote } = accepted(await this.writer.submit(accountId, { ...submission(command, sender), quoted: true }));
    if (!quote) throw new Error('The consumption was not quoted');
    return quote;
  }
}
