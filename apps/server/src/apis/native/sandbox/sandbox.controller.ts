import { Clock, SetClock } from '@app/ledger';
import { Settings } from '@app/settings';
import { type CanActivate, Controller, Get, Injectable, Put, UseGuards } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { ApiError } from '../../../plumbing/errors/api-error';
import { Time } from '../../../plumbing/input/fields';
import { ValidBody } from '../../../plumbing/input/parameters';
import { Endpoint } from '../../../plumbing/openapi/endpoint';

class SandboxClock {
  // Periods and report windows reach both ways from now, and must stay within the years 1 to 9999.
  @Time({ years: { min: 2, max: 8999 }, description: "The ledger's present instant.", example: '2026-05-02T08:00:00Z' })
  now!: string;
}

@Injectable()
class OnlyInSandbox implements CanActivate {
  constructor(private readonly settings: Settings) {}

  canActivate(): boolean {
    if (this.settings.sandbox) return true;
    throw new ApiError('not_found', 'This ledger is not a sandbox, so its clock cannot be set.');
  }
}

@ApiTags('Sandbox')
@Controller('v1/sandbox/clock')
@UseGuards(OnlyInSandbox)
export class SandboxController {
  constructor(
    private readonly commands: CommandBus,
    private readonly clock: Clock,
  ) {}

  @Get()
  @Endpoint({
    id: 'getClock',
    summary: "Read a sandbox's clock",
    access: 'any-key',
    memberKeys: true,
    answer: SandboxClock,
    refusals: ['not_found'],
  })
  async get(): Promise<SandboxClock> {
    return { now: await this.clock.now() };
  }

  @Put()
  @Endpoint({
    id: 'setClock',
    summary: "Stop a sandbox's clock at an instant",
    description: 'Once an account exists, the clock only moves forward.',
    access: 'admin',
    answer: SandboxClock,
    refusals: ['not_found', 'clock_backwards'],
  })
  set(@ValidBody() { now }: SandboxClock): Promise<SandboxClock> {
    return this.commands.execute(new SetClock(now));
  }
}
