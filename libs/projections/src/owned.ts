/** A row of a table that holds many accounts' rows. */
export type Owned<Row> = Row & { readonly account_id: string };

/** Keeps the rows' order within each account. */
export function byAccount<Row extends object>(rows: readonly Owned<Row>[]): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const { account_id, ...row } of rows) {
    const group = groups.get(account_id) ?? [];
    groups.set(account_id, group);
    group.push(row as Row);
  }
  return groups;
}

/** Leaves out those of these columns that are null, as an event that repeats the row must. */
export function withoutNulls<Row extends object>(row: Row, optional: readonly string[]): Row {
  return Object.fromEntries(
    Object.entries(row).filter(([name, value]) => value !== null || !optional.includes(name)),
  ) as Row;
}
