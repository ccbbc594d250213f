import type { WindowPage } from '@app/ledger';
import { ApiParam } from '@nestjs/swagger';
import { Integer, OneOf, Uuid } from '../../plumbing/input/fields';
import { requestParameter } from '../../plumbing/input/parameters';
import { readQuery } from '../../plumbing/input/read';

const DAYS = { all: undefined, daily: 1, weekly: 7, monthly: 30 } as const;

export type RecoupPeriod = keyof typeof DAYS;
export const PERIODS = Object.keys(DAYS);

export class RecoupRollupQuery {
  @OneOf(PERIODS, { default: 'monthly', description: 'All time, or from 00:00 UTC today, 6 days ago or 29 days ago.' })
  period!: RecoupPeriod;

  @Integer({ min: 1, max: 500, default: 100, description: 'The size of a page.' })
  limit!: number;

  @Integer({ min: 1, max: Number.MAX_SAFE_INTEGER, default: 1, description: 'Which page, counted from 1.' })
  page!: number;
}

export class RecoupEventsQuery extends RecoupRollupQuery {
  @Uuid({ description: 'Whose events. An unknown account has none.' })
  account_id!: string;
}

export function windowPage({ period, page, limit }: RecoupRollupQuery): WindowPage {
  return { days: DAYS[period], offset: Math.min((page - 1) * limit, Number.MAX_SAFE_INTEGER), limit };
}

const ID = { description: "The account's UUID." };

class AccountPath {
  @Uuid(ID)
  id!: string;
}

/** Unlike in the native API, an id that is no UUID is a bad parameter. */
export const PathUuid = (): ParameterDecorator =>
  requestParameter(
    ({ params }) => readQuery(AccountPath, params).id,
    ApiParam({ name: 'id', type: String, format: 'uuid', ...ID }),
  );
