import { invalid } from '@app/domain';
import { isUuid } from './ids';
import { Refused } from './refused';

export interface PageRequest {
  readonly limit: number;
  readonly cursor?: string;
}

export interface Page<Row> {
  readonly data: Row[];
  readonly next_cursor: string | null;
}

/** Making a larger answer would keep the process from everything else for too long. */
export const PAGE_BYTES = 8 * 1024 * 1024;

type Guard<T> = (value: unknown) => value is T;

/** What a cursor's parts may be. A caller can forge a cursor, so each part is checked before SQL sees it. */
export const part = {
  count: (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0,
  digits: (value: unknown): value is string => typeof value === 'string' && /^\d{1,40}$/.test(value),
  text: (value: unknown): value is string => typeof value === 'string' && value.isWellFormed() && !value.includes('\0'),
  uuid: (value: unknown): value is string => typeof value === 'string' && isUuid(value),
  instant: (value: unknown): value is string =>
    typeof value === 'string' && /^(?!0000)\d{4}-/.test(value) && new Date(value).toJSON() === value,
  day: (value: unknown): value is string => typeof value === 'string' && part.instant(`${value}T00:00:00.000Z`),
  orNull:
    <T>(guard: Guard<T>): Guard<T | null> =>
    (value): value is T | null =>
      value === null || guard(value),
};

/** Pages a list by the sort key of its last row, so that rows written meanwhile shift nothing. */
export class Keyset<Key extends unknown[]> {
  constructor(
    private readonly list: string,
    private readonly guards: { readonly [I in keyof Key]: Guard<Key[I]> },
  ) {}

  /** The key after which the page starts. */
  read({ cursor }: PageRequest): Key | undefined {
    if (cursor === undefined) return undefined;
    const [list, ...key] = decode(cursor);
    const fits = list === this.list && key.length === this.guards.length;
    if (fits && this.guards.every((guard, index) => guard(key[index]))) return key as Key;
    throw new Refused(invalid('cursor', 'is not one that this list gave'));
  }

  /**
   * `rows` were read with a limit of one more than the page's, which tells whether another page follows. The page ends
   * early rather than pass `PAGE_BYTES`.
   */
  page<Row, View>(rows: Row[], { limit }: PageRequest, keyOf: (row: Row) => Key, view: (row: Row) => View): Page<View> {
    const data: View[] = [];
    let bytes = 0;
    for (const row of rows.slice(0, limit)) {
      const shown = view(row);
      bytes += sizeOf(shown);
      if (bytes > PAGE_BYTES && data.length > 0) break;
      data.push(shown);
    }
    return this.ending(data, rows, keyOf);
  }

  /** For a published API, whose clients may take a short page for the last. */
  fullPage<Row, View>(
    rows: Row[],
    { limit }: PageRequest,
    keyOf: (row: Row) => Key,
    view: (row: Row) => View,
  ): Page<View> {
    return this.ending(rows.slice(0, limit).map(view), rows, keyOf);
  }

  private ending<Row, View>(data: View[], rows: Row[], keyOf: (row: Row) => Key): Page<View> {
    const last = rows.length > data.length ? rows[data.length - 1] : undefined;
    const next_cursor = last ? Buffer.from(JSON.stringify([this.list, ...keyOf(last)])).toString('base64url') : null;
    return { data, next_cursor };
  }
}

function sizeOf(view: unknown): number {
  return Buffer.byteLength(JSON.stringify(view, (_, item: unknown) => (typeof item === 'bigint' ? `${item}` : item)));
}

function decode(cursor: string): unknown[] {
  try {
    const parts: unknown = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    return Array.isArray(parts) ? parts : [];
  } catch {
    return [];
  }
}
