import { isObject, type Json, object, text } from './json';

export const BYTES_PER_TOKEN = 4;

/** The `type` of a part that is an image, a sound or a document, in any of the APIs. */
const FILE_TYPE = /^(input_)?(image|audio|video|file|document|media)([_-](url|data|id|file-id|generation_call))?$/;
const FILE_KEYS = new Set(['inlineData', 'inline_data', 'fileData', 'file_data']);
/** Sealed reasoning and the like, whose length says nothing of its tokens. */
const SEALED_KEY = /signature$|encrypted_?(content|index)$/i;

/** What a prompt or a piece of an answer is made of. */
export interface Size {
  /** Of its text, as UTF-8. */
  bytes: number;
  files: number;
  /** The longest that it asks to be cached for, with Anthropic's `cache_control`. */
  cached?: '5m' | '1h';
}

/** A file is known by where it stands, never by how it looks: base64 that is sent as text is paid for as text. */
export function sizeOf(content: unknown): Size {
  const size: Size = { bytes: 0, files: 0 };
  const pending = [content];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value === 'string') size.bytes += utf8Length(value);
    // A prompt may be a list of token ids.
    else if (typeof value === 'number') size.bytes += BYTES_PER_TOKEN;
    else if (Array.isArray(value)) for (const item of value) pending.push(item);
    else if (ArrayBuffer.isView(value)) size.files++;
    else if (isObject(value)) pending.push(fieldsToCount(value, size));
  }
  return size;
}

function fieldsToCount(part: Json, size: Size): unknown[] {
  const caching = part.cache_control ?? part.cacheControl;
  if (isObject(caching) && size.cached !== '1h') size.cached = caching.ttl === '1h' ? '1h' : '5m';
  if (isFile(part)) {
    size.files++;
    return [];
  }
  return Object.entries(part).filter(([key, value]) => value != null && !SEALED_KEY.test(key));
}

function isFile(part: Json): boolean {
  if (Object.keys(part).some((key) => FILE_KEYS.has(key))) return true;
  const isPlainText = ['text', 'content'].includes(text(object(part.source).type));
  return (FILE_TYPE.test(text(part.type)) && !isPlainText) || part.type === 'computer_screenshot';
}

export function tokensIn({ bytes, files }: Size, tokensPerFile: number): number {
  return Math.ceil(bytes / BYTES_PER_TOKEN) + files * tokensPerFile;
}

function utf8Length(content: string): number {
  let bytes = content.length;
  for (let at = 0; at < content.length; at++) {
    const unit = content.charCodeAt(at);
    // Each half of a surrogate pair stands for two bytes.
    if (unit > 0x7f) bytes += unit < 0x800 || (unit >= 0xd800 && unit < 0xe000) ? 1 : 2;
  }
  return bytes;
}
