import { isUtf8 } from 'node:buffer';
import { isDeepStrictEqual } from 'node:util';
import { ApiError, invalid } from '../errors/api-error';
import { printable } from '../input/text';

const MAX_DEPTH = 32;
/** Twice what the fullest batch holds. Millions of tiny values fit in 8 MiB, and would stall the process. */
const MAX_VALUES = 150_000;
/** As many as a batch has items. */
const MAX_FAULTY_ITEMS = 1000;

const NUMBER = /(\d+)(?:\.(\d+))?(?:[eE]([+-]?\d+))?/y;
const WELL_FORMED_WHOLE = /^(0|[1-9]\d*)$/;

/** An object or a list that is being read, and the key or the index of the member that it has come to. */
type Level = { keys: Set<string>; at?: string } | { keys?: undefined; at: number };
type Path = (string | number)[];

/**
 * Parses a request's body, within bounds, and without ever rounding a fraction into an integer. A key that is given twice
 * is refused. Inside a list, the item is replaced by that refusal, so that the rest of a batch stands.
 */
export function parseJson(bytes: Buffer): unknown {
  if (!isUtf8(bytes)) throw invalid('body', 'is not valid UTF-8');
  const { text, repeats } = screen(bytes.toString().replace(/^\uFEFF/, ''));
  const body = parse(text);
  for (const [item, path] of repeats) {
    const list = item.slice(0, -1).reduce((outer, step) => (outer as Record<string, unknown>)[step], body);
    (list as unknown[])[item.at(-1) as number] = repeated(path);
  }
  return body;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw invalid('body', `is not valid JSON: ${(error as Error).message.toWellFormed()}`);
  }
}

/**
 * Checks the bounds in one pass, before any value is built. A fraction that a double cannot tell from an
 * integer (1.0000000000000000001) is rewritten as 0.5, so that its own field refuses it and the rest of a batch stands.
 */
function screen(text: string): { text: string; repeats: [item: Path, key: Path][] } {
  const levels: Level[] = [];
  const repeats: [item: Path, key: Path][] = [];
  let values = 0;
  let rewritten = '';
  let copied = 0;

  for (let at = 0; at < text.length; at++) {
    const char = text.charAt(at);
    if (char === '"') {
      const [opening, level] = [at, levels.at(-1)];
      at = closingQuote(text, at);
      if (!level?.keys || level.at !== undefined) continue;
      const key = text.slice(opening + 1, at);
      level.at = key.includes('\\') ? (parse(`"${key}"`) as string) : key;
      if (level.keys.has(level.at)) noteRepeat(levels, repeats);
      level.keys.add(level.at);
    } else if (char === ',') {
      values++;
      const level = levels.at(-1);
      if (level) level.at = level.keys ? undefined : level.at + 1;
    } else if (char === '{' || char === '[') {
      values++;
      levels.push(char === '{' ? { keys: new Set() } : { at: 0 });
      if (levels.length > MAX_DEPTH) throw invalid('body', `is nested more than ${MAX_DEPTH} levels deep`);
    } else if (char === '}' || char === ']') {
      levels.pop();
    } else if (char >= '0' && char <= '9') {
      values++;
      NUMBER.lastIndex = at;
      const number = NUMBER.exec(text) as RegExpExecArray;
      if (roundsToInteger(number)) {
        rewritten += `${text.slice(copied, at)}0.5`;
        copied = NUMBER.lastIndex;
      }
      at = NUMBER.lastIndex - 1;
    }
    if (values > MAX_VALUES) throw new ApiError('too_large', 'The body holds more values than any request needs.');
  }
  return { text: rewritten + text.slice(copied), repeats };
}

/** Notes the first repeat in an item of the outermost list. Outside a list it refuses the whole body. */
function noteRepeat(levels: Level[], repeats: [item: Path, key: Path][]): void {
  const path = levels.map(({ at }) => at ?? '');
  const depth = levels.findIndex(({ keys }) => !keys) + 1;
  const item = path.slice(0, depth);
  if (depth > 0 && isDeepStrictEqual(repeats.at(-1)?.[0], item)) return;
  if (depth === 0 || repeats.length === MAX_FAULTY_ITEMS) throw repeated(path);
  repeats.push([item, path.slice(depth)]);
}

function repeated(path: Path): ApiError {
  return invalid(printable(path.join('.')), 'must be given only once');
}

function closingQuote(text: string, opening: number): number {
  let at = opening + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at;
}

function roundsToInteger([literal, whole = '', fraction = '', exponent = '0']: RegExpExecArray): boolean {
  if (literal === whole || !WELL_FORMED_WHOLE.test(whole)) return false;
  const afterPoint = (whole + fraction).slice(Math.max(0, whole.length + Number(exponent)));
  return /[1-9]/.test(afterPoint) && Number.isInteger(Number(literal));
}
