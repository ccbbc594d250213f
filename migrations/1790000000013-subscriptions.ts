import type { Migration } from './migration';

/** Makes room for credits as they are sold, and for metering. No earlier event has any of it, so nothing is filled. */
export const subscriptions: Migration = {
  name: 'Subscriptions1790000000013',
  indexes: [
    {
      name: 'captures',
      on: `events ((details ->> 'hold_id')) WHERE type = 'consume' AND details ->> 'hold_id' IS NOT NULL`,
    },
  ],
  blocking: [
    `ALTER TABLE plan_versions
       ADD daily_credits  bigint NOT NULL DEFAULT 0,
       ADD weekly_credits bigint NOT NULL DEFAULT 0,
       ADD only_for       jsonb`,
    'ALTER TABLE price_versions ADD tiers json, ADD markup_percent text',
    'ALTER TABLE terms ADD alerts jsonb, ADD discount_percent text',
    `ALTER TABLE wallets
       ADD scheduled    bigint NOT NULL DEFAULT 0, -- the credits of grants that have not started
       ADD restricted   bigint NOT NULL DEFAULT 0, -- the free credits of restricted grants that have
       ADD allotments   jsonb, -- the plan's daily and weekly credits, and its only_for
       ADD warned_until timestamptz -- how far the warnings of grants' ends have come`,
    `ALTER TABLE grants
       ADD name      text,
       ADD starts_at timestamptz,
       ADD only_for  jsonb,
       ADD scheduled boolean NOT NULL DEFAULT false`,
    `ALTER TABLE holds
       ADD so_far    jsonb, -- what a lapse charges
       ADD described boolean -- its event has fields that a capture inherits`,
  ],
};
