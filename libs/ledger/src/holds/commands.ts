import { holdPlacedBy } from '@app/domain';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { AccountDirectory } from '../accounts/directory';
import { type Posted, posted } from '../entries/commands';
import { captureCommand, type CaptureInput, holdCommand, type HoldInput } from '../entries/input';
import { accepted } from '../refused';
import { submission } from '../write/origin';
import type { Sender, Written } from '../write/submission';
import { Writer } from '../write/writer';
import { type HoldView, holdView } from './view';

interface HoldRequest {
  readonly accountId: string;
  readonly idempotency?: string;
}

export interface HoldAnswer {
  readonly hold: HoldView;
  readonly replayed: boolean;
}

export class PlaceHold extends Command<HoldAnswer> {
  constructor(
    readonly sender: Sender,
    readonly request: HoldRequest & { readonly body: HoldInput },
  ) {
    super();
  }
}

@CommandHandler(PlaceHold)
export class PlaceHoldHandler implements ICommandHandler<PlaceHold> {
  constructor(
    private readonly directory: AccountDirectory,
    private readonly writer: Writer,
  ) {}

  async execute({ sender, request: { accountId, idempotency, body } }: PlaceHold): Promise<HoldAnswer> {
    const command = holdCommand(body, body.member == null ? sender.member : await this.directory.idOf(body.member));
    return holdAnswer(accepted(await this.writer.submit(accountId, submission(command, sender, idempotency))));
  }
}

export class CaptureHold extends Command<Posted> {
  constructor(
    readonly sender: Sender,
    readonly request: HoldRequest & { readonly holdId: string; readonly body: CaptureInput },
  ) {
    super();
  }
}

@CommandHandler(CaptureHold)
export class CaptureHoldHandler implements ICommandHandler<CaptureHold> {
  constructor(private readonly writer: Writer) {}

  async execute({ sender, request: { accountId, idempotency, holdId, body } }: CaptureHold): Promise<Posted> {
    const command = captureCommand(holdId, body);
    return posted(accepted(await this.writer.submit(accountId, submission(command, sender, idempotency))));
  }
}

export class ReleaseHold extends Command<HoldAnswer> {
  constructor(
    readonly sender: Sender,
    readonly request: HoldRequest & { readonly holdId: string },
  ) {
    super();
  }
}

@CommandHandler(ReleaseHold)
export class ReleaseHoldHandler implements ICommandHandler<ReleaseHold> {
  constructor(private readonly writer: Writer) {}

  async execute({ sender, request: { accountId, idempotency, holdId } }: ReleaseHold): Promise<HoldAnswer> {
    const command = { type: 'release', hold_id: holdId.toLowerCase() } as const;
    return holdAnswer(accepted(await this.writer.submit(accountId, submission(command, sender, idempotency))));
  }
}

/** From the event, not from the hold as it is today, so that a replay gives the first answer again. */
function holdAnswer({ answer, replayed }: Written): HoldAnswer {
  switch (answer?.type) {
    case 'hold_placed':
      return { hold: holdView(answer.account_id, holdPlacedBy(answer), 'open'), replayed };
    case 'hold_released':
      return { hold: holdView(answer.account_id, answer.data.hold, 'released'), replayed };
    default:
      throw new Error('The command was not answered by a hold');
  }
}
