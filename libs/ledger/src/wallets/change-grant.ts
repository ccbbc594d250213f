import type { Instant } from '@app/domain';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { accepted } from '../refused';
import { submission } from '../write/origin';
import type { Sender } from '../write/submission';
import { Writer } from '../write/writer';
import { type GrantView, grantView } from './grants';

export class ChangeGrant extends Command<GrantView> {
  constructor(
    readonly sender: Sender,
    readonly request: { readonly accountId: string; readonly grantId: string; readonly expires_at: Instant | null },
  ) {
    super();
  }
}

@CommandHandler(ChangeGrant)
export class ChangeGrantHandler implements ICommandHandler<ChangeGrant> {
  constructor(private readonly writer: Writer) {}

  async execute({ sender, request: { accountId, grantId, expires_at } }: ChangeGrant): Promise<GrantView> {
    const command = { type: 'change_grant', grant_id: grantId, expires_at } as const;
    const { answer, account } = accepted(await this.writer.submit(accountId, submission(command, sender)));
    if (answer?.type !== 'grant_changed') throw new Error('The command was not answered by a grant');
    const live = account.grants.find(({ id }) => id === grantId);
    return grantView(live ?? { ...answer.data.grant, remaining: 0, held: 0 });
  }
}
