import type { Migration } from './migration';

export const upgrades: Migration = {
  name: 'Upgrades1790000000011',
  blocking: [
    `-- The fills that are not done yet. Each goes through the accounts in the order of their ids.
     CREATE TABLE fills (
       name         text PRIMARY KEY,
       last_account uuid, -- this one and all before it are filled
       events_done  bigint NOT NULL DEFAULT 0,
       events_total bigint NOT NULL
     )`,
  ],
};
