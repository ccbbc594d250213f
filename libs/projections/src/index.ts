export * from './grants/queries';
export type { HoldStatus } from './holds/projection';
export * from './holds/queries';
export * from './members/queries';
export type { Owned } from './owned';
export { addInLane } from './projection';
export * from './read-models';
export * from './wallets/lock';
export * from './wallets/queries';
