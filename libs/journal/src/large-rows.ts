// An entry's metadata can be 200 KB of JSON, so a list of entries must not be read as if its rows were small.
import { COLUMNS } from './append';

/** Every column of `events`, for a reader that shows no metadata. */
export const WITHOUT_METADATA = Object.keys(COLUMNS)
  .map((name) => (name === 'details' ? `details::jsonb - 'metadata' AS details` : name))
  .join(', ');

/**
 * The rows of a query on `events`, up to the first that takes their size past `bytes`, and at least two. That one has
 * `overflows`. PostgreSQL makes the rows of `sized` only as they are asked for, so it never unpacks the rest.
 */
export function upToSize(query: string, order: string, bytes: number): string {
  return `WITH sized AS MATERIALIZED (
      SELECT *, row_number() OVER so_far AS place,
        row_number() OVER so_far > 1 AND sum(octet_length(details::text)) OVER so_far > ${bytes} AS overflows
      FROM (${query}) AS listed WINDOW so_far AS (ORDER BY ${order} ROWS UNBOUNDED PRECEDING)
    )
    SELECT * FROM (SELECT * FROM sized LIMIT (SELECT place FROM sized WHERE overflows LIMIT 1)) AS page ORDER BY place`;
}
