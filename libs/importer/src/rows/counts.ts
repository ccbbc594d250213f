import { MAX_AMOUNT } from '@app/domain';
import type { FileRow } from '../file/columns';
import type { Conventions } from '../options';
import { BadValue } from './bad-value';
import { CACHE_FIELDS, type Body } from './fields';
import { count, readCell } from './values';

// In a row's body, `input_tokens` includes the cache's reads and writes, and `cache_write_tokens` includes the writes
// that last an hour. A file may give each whole, or only its parts.

/** The counts of input that a row's columns give together. */
export function readInputCounts(row: FileRow, given: Body, isPriced: boolean, conventions: Conventions): Body {
  if (!CACHE_FIELDS.some((field) => row.layout.fields.has(field))) return isPriced ? checked(given) : given;
  const [uncached, allWrites, short, long] = CACHE_FIELDS.map((field) => readCell(row, field, count, conventions));
  const hasParts = short !== undefined || (allWrites === undefined && long !== undefined);
  const writes = whole('cache_write_tokens', allWrites, hasParts ? [short, long] : undefined);
  const parts = uncached === undefined ? undefined : [uncached, given.cached_input_tokens, writes];
  const input_tokens = whole('input_tokens', given.input_tokens, parts);
  const body = { ...given, input_tokens, cache_write_tokens: writes, cache_write_1h_tokens: long };
  return isPriced ? checked(body) : body;
}

function whole(field: string, given: number | undefined, parts?: (number | undefined)[]): number | undefined {
  const sum = parts?.reduce<number>((all, part) => all + (part ?? 0), 0);
  if (sum === undefined) return given;
  if (sum > MAX_AMOUNT) throw new BadValue(`the parts of ${field} add up to over the limit of ${MAX_AMOUNT}`);
  if ((given ?? sum) === sum) return sum;
  throw new BadValue(
    `${field} is ${given}, but its parts add up to ${sum}. Leave one of them out with --ignore COLUMN`,
  );
}

function checked(body: Body): Body {
  const { input_tokens = 0, cached_input_tokens = 0, cache_write_tokens = 0, cache_write_1h_tokens = 0 } = body;
  if (cache_write_1h_tokens > cache_write_tokens) {
    throw new BadValue(
      'the row has more cache_write_1h_tokens than cache_write_tokens, which include them. If that column leaves them out, pass --map cache_write_5m_tokens=COLUMN',
    );
  }
  if (cached_input_tokens + cache_write_tokens <= input_tokens) return body;
  throw new BadValue(
    'the row has more cached tokens than input_tokens, which a price takes to include them. If that column leaves the cache out, pass --map uncached_input_tokens=COLUMN',
  );
}
