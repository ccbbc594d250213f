export {
  type DetailedGroup,
  type Grouping,
  GROUPINGS,
  type LabelGrouping,
  type ModelUsage,
  type Ranking,
  RANKINGS,
  type UsageBreakdown,
} from '@app/projections';
export { type Activity, GetActivity } from './activity';
export { GetHistory } from './history';
export { GetMemberBalance, GetPoolBalance } from './pool';
export { GetRevenue, REVENUE_GROUPINGS, type RevenueGrouping } from './revenue';
export { GetRollup, GetTopSpenders } from './rollup';
export { AreLinked, GetStanding } from './standing';
export { GetStatement } from './statement';
export { GetPeriodSummary } from './summary';
export { GetTrialBalance } from './trial-balance';
export { GetUsage, ListLabels } from './usage';
export { FindConsumptions, type Found, GroupConsumptions } from './usage-search';
export type { WindowPage } from './window';
