import { cellOf, columnOf, type FileRow } from '../file/columns';
import { bare, listColumns, type Mapping } from '../file/mapping';
import { isObject, parsedCell } from '../file/nested';
import { asArgument, quoted } from '../import-error';

const [MAX_COLUMNS, MAX_DEPTH] = [1000, 4];
const COUNTS_TOKENS = /token|cache.*(read|writ|creat|input)|input.*cache/;
const NOT_A_PART =
  /cost|price|usd|rate$|ratio$|percent|persec|max|limit|remaining|first|total(tokens?|tokencount)$|tokenid/;
/** The field that a column's name suggests. The first that fits counts. */
const FIELDS: [field: string, name: RegExp][] = [
  ['uncached_input_tokens', /uncached|no(n|t)?cache|cachemiss|w(ith)?o(ut)?cache/],
  ['cache_write_1h_tokens', /cache.*1h/],
  ['cache_write_5m_tokens', /cache.*5m/],
  ['cache_write_tokens', /cache.*(writ|creat)|writ.*cache/],
  ['cached_input_tokens', /cache/],
  ['', /reason|thought|think|audio|image|text|predict|tool/],
  ['output_tokens', /output|completion|candidates|generated|tokensout/],
  ['input_tokens', /input|prompt|tokensin/],
];
/** A column for the first adds nothing to a row that has the second. */
const COVERED_BY = new Map([
  ['uncached_input_tokens', 'input_tokens'],
  ['input_tokens', 'uncached_input_tokens'],
  ['cache_write_5m_tokens', 'cache_write_tokens'],
  ['cache_write_tokens', 'cache_write_5m_tokens'],
]);
/** Anthropic and Bedrock count the cache beside the input, and OpenAI and Google within it. */
const BESIDE_INPUT = /cache(read|creation|write)inputtoken|ephemeral/;

interface Unread {
  /** The column, or a dotted path into it. */
  name: string;
  column: string;
  /** Empty if no field suits it. */
  field: string;
  place: string;
}

/** Watches the priced rows for counts of tokens that would go into metadata, and so be charged wrongly or not at all. */
export class UnreadCounts {
  /** By column or dotted path: the field that it suggests, or null if it needs no more watching. */
  private readonly suggested = new Map<string, string | null>();
  private readonly unread: Unread[] = [];
  /** The column of each count that is read. */
  private readonly read = new Map<string, string>();
  private firstCached: string | undefined;

  constructor(private readonly mapping: Mapping) {}

  watch(row: FileRow): void {
    for (const [field] of FIELDS) {
      if (!this.read.has(field) && row.layout.fields.has(field)) this.read.set(field, columnOf(row, field));
    }
    if (isAboveZero(cellOf(row, 'cached_input_tokens')) || isAboveZero(cellOf(row, 'cache_write_tokens'))) {
      this.firstCached ??= row.place;
    }
    for (const index of row.layout.extras.values()) {
      this.see(row.layout.names[index] ?? '', row.values[index], row.place, 0);
    }
  }

  stops(): string[] {
    const unread = this.unread.filter(({ field }) => field !== '' && !this.isCovered(field));
    const columns = new Map([...unread.map(({ field, name }) => [field, name] as const).reverse(), ...this.read]);
    const input = columns.get('input_tokens');
    const isBeside = [...columns.values()].some((name) => BESIDE_INPUT.test(bare(name)));
    const asUncached = `--map uncached_input_tokens=${asArgument(input ?? '')}`;
    const [first] = unread;
    if (!first) {
      const isSaid = this.mapping.columns.has('input_tokens') || this.read.has('uncached_input_tokens');
      if (input === undefined || !isBeside || isSaid || this.firstCached === undefined) return [];
      return [
        `${this.firstCached}: beside cache columns of these names, ${quoted(input)} usually leaves the cache out. ` +
          `If so, pass ${asUncached}. If it includes the cache, or the file has gone in before, pass --map input_tokens=${asArgument(input)}`,
      ];
    }

    const mayBeUncached = input !== undefined && !columns.has('uncached_input_tokens');
    const flags = [...columns]
      .filter(([field]) => !this.read.has(field) && !(field === 'input_tokens' && mayBeUncached && isBeside))
      .map(([field, name]) => `--map ${field}=${asArgument(name)}`)
      .reverse();
    let fine = '';
    if (mayBeUncached && isBeside) {
      flags.unshift(asUncached);
      const replaces = this.mapping.columns.has('input_tokens') ? ', in place of its other --map' : '';
      fine = ` That takes ${quoted(input)} to leave the cache out, as Anthropic's does${replaces}.`;
    } else if (mayBeUncached && unread.some(({ field }) => field.startsWith('cache'))) {
      fine = ` That takes ${quoted(input)} to include the cache. If it does not, name it as uncached_input_tokens.`;
    }
    const keeps = unread.map(({ column }) => `--keep ${asArgument(column)}`);
    return [
      `${first.place}: the price would not see the tokens in ${listColumns(unread.map(({ name }) => name))}. ` +
        `To charge them, pass ${flags.join(' ')}.${fine} ` +
        `To leave them unpriced, or if the file has gone in before, pass ${[...new Set(keeps)].join(' ')}`,
    ];
  }

  /** Other counts, such as reasoning tokens, are a part of the output for some providers and not for others. */
  notes(): string[] {
    const names = this.unread.filter(({ field }) => field === '').map(({ name }) => name);
    if (names.length === 0) return [];
    return [
      `Warning: the price does not see ${listColumns(names)}. To charge for tokens that no other column includes, pass --map quantities.NAME=COLUMN.`,
    ];
  }

  private isCovered(field: string): boolean {
    const has = (one: string | undefined): boolean =>
      this.read.has(one ?? '') || this.mapping.columns.has(`quantities.${one}`);
    return has(field) || has(COVERED_BY.get(field));
  }

  private see(path: string, cell: unknown, place: string, depth: number, column = path): void {
    const value = typeof cell === 'string' && cell.startsWith('{') && /token/i.test(cell) ? parsedCell(cell) : cell;
    if (isObject(value)) {
      if (depth === MAX_DEPTH) return;
      for (const [key, inner] of Object.entries(value)) this.see(`${path}.${key}`, inner, place, depth + 1, column);
      return;
    }
    if (!this.suggested.has(path) && this.suggested.size < MAX_COLUMNS)
      this.suggested.set(path, this.suggest(path, column));
    const field = this.suggested.get(path);
    if (field == null || !isAboveZero(value)) return;
    this.unread.push({ name: path, column, field, place });
    this.suggested.set(path, null);
  }

  private suggest(path: string, column: string): string | null {
    const name = bare(path);
    const isMapped = [...this.mapping.columns.values()].some((mapped) => bare(mapped) === name);
    if (isMapped || this.mapping.kept.has(bare(column)) || !COUNTS_TOKENS.test(name) || NOT_A_PART.test(name))
      return null;
    return FIELDS.find(([, pattern]) => pattern.test(name))?.[0] ?? '';
  }
}

function isAboveZero(cell: unknown): boolean {
  return typeof cell === 'number'
    ? cell > 0
    : typeof cell === 'string' && /^[0,.' ]*[1-9][\d,.' \u00a0\u202f]*$/.test(cell);
}
