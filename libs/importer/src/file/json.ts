import { Tokenizer, TokenParser, TokenType, type ParsedElementInfo } from '@streamparser/json';
import { ImportError, printable, quoted } from '../import-error';
import type { Note } from '../options';
import { layoutOf, type FileRow, type Layout } from './columns';
import { fieldsNamed, flagWithoutColumn, type Mapping } from './mapping';
import { isObject, type JsonObject } from './nested';
import type { Text } from './text';

const LISTS: readonly unknown[] = ['items', 'events', 'data', 'entries'];
const MAX_DEPTH = 32;
const MAX_ROW_LENGTH = 32 * 1024 * 1024;
const LAYOUTS_KEPT = 1000;
const NAMES_KEPT = 10_000;
const EXACT_DIGITS = 15;

/** Keeps as text a number that a double might round: a 64-bit id, or a fraction that would pass for whole. */
class ExactTokenizer extends Tokenizer {
  protected override parseNumber(text: string): number {
    return text.length <= EXACT_DIGITS ? Number(text) : (text as unknown as number);
  }
}

interface Found {
  object: JsonObject;
  place: string;
  listed: boolean;
}

/** Reads JSON Lines, an array of rows, or saved responses: one, several in a row, or an array of them. */
export async function* jsonRows(text: Text, mapping: Mapping, note: Note): AsyncGenerator<FileRow> {
  const layouts = new Map<string, Layout>();
  const seen = new Set<string>();
  const externalIds = new Map<unknown, unknown>();

  for await (const { object: found, place, listed } of objects(text, mapping, note)) {
    const object = isJournalEvent(found) ? entryIn(found, externalIds) : found;
    if (!object) {
      note('Only the entries of the journal are imported, not its terms, holds or members.');
      continue;
    }
    const names = Object.keys(object);
    const shape = JSON.stringify(names);
    let layout = layouts.get(shape);
    if (!layout) {
      if (layouts.size === LAYOUTS_KEPT) layouts.clear();
      layouts.set(shape, (layout = { ...layoutOf(names, mapping, place), isJson: true }));
      if (seen.size < NAMES_KEPT) for (const name of names) seen.add(name);
    }
    yield { place, layout, listed, values: Object.values(object) };
  }
  const slip = seen.size > 0 && seen.size < NAMES_KEPT && flagWithoutColumn(mapping, [...seen]);
  if (slip) throw new ImportError(slip);
}

function isJournalEvent(object: JsonObject): boolean {
  return 'previous_hash' in object && isObject(object.data);
}

/** The entry that an event of the journal is, if any. An account's opening gives its entries their `external_id`. */
function entryIn(
  { id, account_id, type, recorded_at, data }: JsonObject,
  externalIds: Map<unknown, unknown>,
): JsonObject | undefined {
  if (!isObject(data)) return undefined;
  if (type === 'account_opened') externalIds.set(account_id, data.external_id);
  if (!('postings' in data)) return undefined;
  return { id, account_id, external_id: externalIds.get(account_id), type, recorded_at, ...data };
}

async function* objects(text: Text, mapping: Mapping, note: Note): AsyncGenerator<Found> {
  const found: Found[] = [];
  const openedOn: number[] = [];
  const responses = new WeakSet<JsonObject>();
  let [line, objectLine, previousLine, count] = [1, 1, 0, 0];
  let sinceLastRow = 0;
  const isRow = (object: JsonObject): boolean =>
    fieldsNamed(Object.keys(object), mapping).some((field) => mapping.vocabulary.marksOfRow.includes(field));

  function take(value: unknown, listed: boolean): void {
    if (!isObject(value)) throw new ImportError(`line ${line}: a row must be a JSON object, not ${quoted(value)}`);
    const place = `line ${objectLine}${objectLine === previousLine ? `, row ${count + 1}` : ''}`;
    found.push({ object: value, place, listed });
    previousLine = objectLine;
    count++;
  }

  function takeOutermost(value: unknown): void {
    if (!isObject(value) || !LISTS.some((key) => Array.isArray(value[key as string]))) return take(value, false);
    if (isRow(value)) {
      if (!responses.has(value)) return take(value, false);
      throw new ImportError(`line ${objectLine}: this object is both a row and a list of rows`);
    }
    if (Array.isArray(value.grants) && value.grants.length > 0) {
      note('The "grants" of the response are not imported, only its "events".');
    }
  }

  // Each row is taken out of its list as soon as it is whole, so a list of any length needs no memory.
  function onValue({ value, parent, stack }: ParsedElementInfo): void {
    if (stack.length === 0) return Array.isArray(value) ? undefined : takeOutermost(value);
    if (!Array.isArray(parent)) return;
    if (stack.length === 1) return takeOutermost(parent.pop());

    const holder = stack.at(-1);
    const isOutermost = stack.length === 2 || (stack.length === 3 && Array.isArray(stack[1]?.value));
    if (!isOutermost || !isObject(holder?.value) || !LISTS.includes(holder.key)) return;
    if (!responses.has(holder.value) && isRow(holder.value)) return;
    responses.add(holder.value);
    take(parent.pop(), true);
  }

  const parser = new TokenParser({ separator: '' });
  const tokenizer = new ExactTokenizer();
  parser.onValue = onValue;
  tokenizer.onToken = (token) => {
    if (token.token === TokenType.LEFT_BRACE || token.token === TokenType.LEFT_BRACKET) openedOn.push(line);
    if (token.token === TokenType.RIGHT_BRACE || token.token === TokenType.RIGHT_BRACKET)
      objectLine = openedOn.pop() ?? line;
    if (openedOn.length > MAX_DEPTH) throw new ImportError(`line ${line}: the JSON is nested over ${MAX_DEPTH} deep`);
    parser.write(token);
  };

  function feed(step: () => void): void {
    try {
      step();
    } catch (error) {
      if (error instanceof ImportError) throw error;
      const cause = (error as Error).message.replace(/ (at (chunk )?position|in state).*/s, '');
      throw new ImportError(`line ${line}: this is not valid JSON (${printable(cause.slice(0, 80))})`);
    }
  }

  for await (const piece of text()) {
    for (const part of piece.split(/(?<=\n)/)) {
      // Joined files keep their byte-order marks, and one copied from a page its Markdown fence or a comment.
      feed(() =>
        tokenizer.write(Buffer.from(openedOn.length === 0 ? part.replace(/^\ufeff|^```\w*|^(\/\/|#).*/, '') : part)),
      );
      if (part.endsWith('\n')) line++;
    }
    sinceLastRow = found.length > 0 ? 0 : sinceLastRow + piece.length;
    if (sinceLastRow > MAX_ROW_LENGTH) throw new ImportError(`line ${line}: the JSON runs for 32 MiB without a row`);
    yield* found.splice(0);
  }
  if (openedOn.length > 0) throw new ImportError(`line ${openedOn.at(-1)}: the file ends before this JSON is closed`);
  feed(() => tokenizer.end());
}
