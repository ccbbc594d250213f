import { Clock } from '@app/ledger';
import { Settings } from '@app/settings';
import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Endpoint } from '../../../plumbing/openapi/endpoint';
import { Property } from '../../../plumbing/openapi/property';

class LedgerTime {
  @Property('time', 'The instant that expiries, periods and "today" go by.') now!: string;
  @Property('flag', 'Whether this ledger is a sandbox, whose clock can be stopped.') sandbox!: boolean;
}

@ApiTags('Clock')
@Controller('v1/clock')
export class ClockController {
  constructor(
    private readonly clock: Clock,
    private readonly settings: Settings,
  ) {}

  @Get()
  @Endpoint({
    id: 'getLedgerTime',
    summary: "Read the ledger's clock",
    access: 'any-key',
    memberKeys: true,
    answer: LedgerTime,
  })
  async get(): Promise<LedgerTime> {
    return { now: await this.clock.now(), sandbox: this.settings.sandbox };
  }
}
