import { isUtf8 } from 'node:buffer';
import { ApiError, invalid } from '../errors/api-error';

const MAX_DEPTH = 32;
/** Twice what the fullest batch holds. Millions of tiny values fit in 8 MiB, and would stall the process. */
const MAX_VALUES = 150_000;

const NUMBER = /(\d+)(?:\.(\d+))?(?:[eE]([+-]?\d+))?/y;
const WELL_FORMED_WHOLE = /^(0|[1-9]\d*)$/;

/** Parses a request's body, within bounds, and without ever rounding a fraction into an integer. */
export function parseJson(bytes: Buffer): unknown {
  if (!isUtf8(bytes)) throw invalid('body', 'is not valid UTF-8');
  const text = screen(bytes.toString().replace(/^\uFEFF/, ''));
  try {
    return JSON.parse(text);
  } catch (error) {
    throw invalid('body', `is not valid JSON: ${(error as Error).message.toWellFormed()}`);
  }
}

/**
 * Checks the bounds in one pass before anything is allocated. A fraction that a double cannot tell from an
 * integer (1.0000000000000000001) is rewritten as 0.5, so that its own field refuses it and the rest of a batch stands.
 */
function screen(text: string): string {
  let depth = 0;
  let values = 0;
  let rewritten = '';
  let copied = 0;

  for (let at = 0; at < text.length; at++) {
    const char = text.charAt(at);
    if (char === '"') {
      at = closingQuote(text, at);
    } else if (char === ',') {
      values++;
    } else if (char === '{' || char === '[') {
      values++;
      if (++depth > MAX_DEPTH) throw invalid('body', `is nested more than ${MAX_DEPTH} levels deep`);
    } else if (char === '}' || char === ']') {
      depth--;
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
  return rewritten + text.slice(copied);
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
