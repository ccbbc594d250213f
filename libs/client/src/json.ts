/** No key of an answer holds U+0000, since the ledger refuses it in all text. */
const MARK = '\u0000';
/** Only where a value can start, because one hash in a hundred has 16 digits in a row. */
const LONG_NUMBER = /(?:^|[:,[])\s*-?\d{16}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** `JSON.parse`, except that an integer past 2^53 comes back exact, as a bigint. */
export function parseJson(text: string): unknown {
  if (!LONG_NUMBER.test(text)) return JSON.parse(text);
  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? JSON.stringify({ [MARK]: token }) : token,
  );
  return JSON.parse(marked, (_, value: unknown) =>
    typeof value === 'object' && value !== null && MARK in value ? BigInt(value[MARK] as string) : value,
  );
}

/** `JSON.stringify` writes NaN as null, which the ledger reads as "not given": a refund of NaN would refund everything. */
export function toJson(body: unknown): string {
  return JSON.stringify(body, (key, value: unknown) => {
    if (typeof value === 'number' && !Number.isFinite(value)) throw new TypeError(`${key} is ${value}, not a number`);
    return value;
  });
}
