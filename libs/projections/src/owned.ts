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
