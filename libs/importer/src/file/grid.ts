import type { Layout } from './columns';

const RULE = /^(:?[-=+]{3,}:?)?$/;
/** The row count of psql, a Markdown fence, a comment, or the end-of-file mark of DOS or of COPY. */
const REMARK = /^(\(\d+ rows?\)|```|# .*|\p{Cc}|\\\.)$/u;
const NULLS: ReadonlySet<unknown> = new Set(['NULL', 'null', '\\N']);

/** Empty rows, rules, remarks, and the header again where files were joined. */
export function isDecoration(cells: readonly unknown[], names: readonly string[]): boolean {
  return (
    cells.every((cell) => RULE.test(String(cell))) ||
    (cells.length === 1 && REMARK.test(String(cells[0]))) ||
    names.every((name, index) => cells[index] === name)
  );
}

/** Empties the cells that spell out that they have no value. An account may well be called `null`. */
export function withoutNulls(cells: readonly unknown[], { fields }: Layout): unknown[] {
  const account = fields.get('account') ?? fields.get('external_id');
  return cells.map((cell, index) => (index !== account && NULLS.has(cell) ? '' : cell));
}
