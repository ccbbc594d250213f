import { Database, FENCE, NOT_THE_PRIMARY, SUPERSEDED } from '@app/database';
import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { ApiError } from '../../plumbing/errors/api-error';
import { Endpoint } from '../../plumbing/openapi/endpoint';
import { Property } from '../../plumbing/openapi/property';

const PATIENCE_MS = 2000;

class Health {
  @Property({ enum: ['ok'] }, 'Any other state is a 503.') status!: 'ok';
}

class Readiness extends Health {
  @Property('flag', 'Whether an upgrade is still filling new read models. The ledger serves meanwhile.')
  upgrading!: boolean;
}

@ApiTags('Health')
@Controller('health')
export class HealthController {
  /** The route needs no key, so however many ask at once, the database is asked once. */
  private probe: Promise<boolean> | undefined;

  constructor(private readonly database: Database) {}

  @Get('live')
  @Endpoint({ id: 'checkLive', summary: 'Check that the process runs', access: 'public', answer: Health })
  live(): Health {
    return { status: 'ok' };
  }

  @Get('ready')
  @Endpoint({
    id: 'checkReady',
    summary: "Check that the primary database answers, and has this release's schema",
    access: 'public',
    answer: Readiness,
    refusals: ['unavailable'],
  })
  ready(): Promise<Readiness> {
    const probe = (this.probe ??= this.isUpgrading().finally(() => (this.probe = undefined)));
    return new Promise((resolve, reject) => {
      // Other causes can name hosts and roles, and anyone may ask here.
      const fail = (error?: Error): void => {
        const known = [NOT_THE_PRIMARY, SUPERSEDED].find((message) => message === error?.message);
        const cause = known ? `is not ready: ${known}` : 'is not answering';
        reject(new ApiError('unavailable', `The database ${cause}.`));
      };
      const deadline = setTimeout(fail, PATIENCE_MS);
      void probe.then((upgrading) => resolve({ status: 'ok', upgrading }), fail).finally(() => clearTimeout(deadline));
    });
  }

  private async isUpgrading(): Promise<boolean> {
    const [row] = await this.database.reads.query<{ upgrading: boolean }>(
      `SELECT ${FENCE}, EXISTS (SELECT FROM fills) AS upgrading`,
    );
    return row?.upgrading === true;
  }
}
