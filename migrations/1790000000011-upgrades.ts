import type { Migration } from './migration';

/** An index's row has room for two names of 255 four-byte characters, but not for three. */
const USAGE_NAMES = String.raw`agent_id, model, sha256(decode(replace(price, E'\\', E'\\\\'), 'escape'))`;

const month = (day: string): string => `to_char((${day})::timestamp, 'YYYY-MM')`;

const ADD_MONTHLY = `
  -- The months of two rows added together. Of two different last days, the earlier is now among them. It keeps the 120
  -- months before that of the later, so that no date in the past can make the row large.
  CREATE OR REPLACE FUNCTION add_monthly(day_a date, last_a numeric, a jsonb, day_b date, last_b numeric, b jsonb)
    RETURNS jsonb LANGUAGE plpgsql IMMUTABLE AS $$
  BEGIN
    RETURN (
      SELECT jsonb_object_agg(month, figure::text) FROM (
        SELECT month, sum(figure::numeric) AS figure FROM (
          SELECT * FROM jsonb_each_text(a) UNION ALL SELECT * FROM jsonb_each_text(b) UNION ALL
          SELECT ${month('least(day_a, day_b)')}, (CASE WHEN day_a < day_b THEN last_a ELSE last_b END)::text
          WHERE day_a <> day_b
        ) AS months (month, figure)
        WHERE month COLLATE "C" >= ${month(`greatest(greatest(day_a, day_b) - interval '120 months', date '0001-01-01')`)}
        GROUP BY month
      ) AS sums
    );
  END $$`;

export const upgrades: Migration = {
  name: 'Upgrades1790000000011',
  indexes: [
    {
      name: 'daily_usage_by_names',
      unique: true,
      on: `daily_usage (account_id, day, ${USAGE_NAMES}) NULLS NOT DISTINCT`,
    },
    {
      name: 'member_usage_by_names',
      unique: true,
      on: `member_usage (account_id, member_id, day, ${USAGE_NAMES}) NULLS NOT DISTINCT`,
    },
    {
      // What has become of a consumption or a top-up. An event that names no entry or grant is under its account.
      name: 'corrections',
      on: `events ((coalesce(details ->> 'entry_id', details ->> 'grant_id', account_id::text)), version)
           WHERE type IN ('refund', 'adjustment', 'expiry', 'period_ended', 'period_restarted')`,
    },
  ],
  blocking: [
    'DROP INDEX refunds_by_consumption',
    `-- The fills that are not done yet. Each goes through the accounts in the order of their ids.
     CREATE TABLE fills (
       name         text PRIMARY KEY,
       last_account uuid, -- this one and all before it are filled
       events_done  bigint NOT NULL DEFAULT 0,
       events_total bigint NOT NULL
     )`,
    'ALTER TABLE daily_usage DROP CONSTRAINT daily_usage_key',
    'ALTER TABLE member_usage DROP CONSTRAINT member_usage_key',
    ADD_MONTHLY,
  ],
  fills: ['usage'],
};
