import { GetActivityHandler } from './activity';
import { GetHistoryHandler } from './history';
import { GetMemberBalanceHandler, GetPoolBalanceHandler } from './pool';
import { GetRevenueHandler } from './revenue';
import { GetRollupHandler, GetTopSpendersHandler } from './rollup';
import { Snapshots } from './snapshots';
import { AreLinkedHandler, GetStandingHandler } from './standing';
import { GetStatementHandler } from './statement';
import { GetPeriodSummaryHandler } from './summary';
import { GetTrialBalanceHandler } from './trial-balance';
import { GetUsageHandler, ListLabelsHandler } from './usage';
import { FindConsumptionsHandler, GroupConsumptionsHandler } from './usage-search';

export const reports = [
  Snapshots,
  AreLinkedHandler,
  FindConsumptionsHandler,
  GetActivityHandler,
  GetHistoryHandler,
  GetMemberBalanceHandler,
  GetPeriodSummaryHandler,
  GetPoolBalanceHandler,
  GetRevenueHandler,
  GetRollupHandler,
  GetStandingHandler,
  GetStatementHandler,
  GetTopSpendersHandler,
  GetTrialBalanceHandler,
  GetUsageHandler,
  GroupConsumptionsHandler,
  ListLabelsHandler,
];
