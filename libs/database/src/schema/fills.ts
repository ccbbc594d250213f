/**
 * The column of `wallets` with an account's place in a fill: its events up to that version are not counted yet. Null
 * means all that it has, so that no row need be written to begin a fill.
 */
export function unfilledColumn(fill: string): string {
  return `unfilled_${fill}`;
}

/** For a blocking step. An account that is opened after it has nothing to fill, and neither has a ledger with none. */
export function beginFill(fill: string): string[] {
  return [
    `ALTER TABLE wallets ADD ${unfilledColumn(fill)} bigint`,
    `ALTER TABLE wallets ALTER ${unfilledColumn(fill)} SET DEFAULT 0`,
    `INSERT INTO fills (name, events_total) SELECT '${fill}', position FROM checkpoint WHERE EXISTS (SELECT FROM accounts)`,
  ];
}
