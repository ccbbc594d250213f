import type { Instant } from '@app/domain';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Clock } from './clock';

export class SetClock extends Command<{ now: Instant }> {
  constructor(readonly now: Instant) {
    super();
  }
}

@CommandHandler(SetClock)
export class SetClockHandler implements ICommandHandler<SetClock> {
  constructor(private readonly clock: Clock) {}

  async execute({ now }: SetClock): Promise<{ now: Instant }> {
    await this.clock.stopAt(now);
    return { now };
  }
}
