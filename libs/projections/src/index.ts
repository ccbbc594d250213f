export { type FillProgress, isFilled, readFills } from './fills/state';
export { fillStep } from './fills/step';
export * from './grants/queries';
export type { HoldStatus, StoredHold } from './holds/projection';
export * from './holds/queries';
export { LedgerTotalsProjection } from './ledger-totals/projection';
export * from './members/queries';
export * from './movements/queries';
export type { Owned } from './owned';
export * from './read-models';
export * from './wallets/lock';
export * from './wallets/queries';
export * from './ledger-totals/queries';
export * from './rollup/queries';
export {
  type Grouping,
  GROUPINGS,
  type GroupPage,
  isByTime,
  type LabelGrouping,
  type Ranking,
  RANKINGS,
  type UsageGroup,
} from './usage/grouping';
export { type DayRange, firstInstant, lastInstant, partOf, type TimeRange } from './usage/part-days';
export { locateUsage, readUsageTotals, type UsageTotals } from './usage/days';
export { USAGE_FILL } from './usage/fill';
export { readLabelKeys } from './usage/labels';
export * from './usage/queries';
export * from './usage/report';
export * from './conversations/queries';
export * from './members/links';
export * from './revenue/queries';
export { addFlows, type KeyedFlows, keyOf, type RevenueRow, rollForward } from './revenue/roll-forward';
export { Tally } from './tally';
export type { UsageFilter } from './usage/sources';
