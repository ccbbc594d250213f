// RFC 8785: no spaces, keys sorted by UTF-16 code unit, and strings and numbers as `JSON.stringify` writes them.
// It goes straight into bytes, because with a library's strings a batch takes 9% more processor time, or worse.
import { type BinaryToTextEncoding, hash } from 'node:crypto';

const FIRST_BYTES = 16_384;
/** Up to this many keys, sorting by insertion is quicker than `sort`. */
const FEW_KEYS = 32;

const [QUOTE, BACKSLASH, SPACE, TILDE] = [0x22, 0x5c, 0x20, 0x7e];

class CanonicalWriter {
  private bytes = Buffer.allocUnsafeSlow(FIRST_BYTES);
  private at = 0;

  /** The next call overwrites what this one returns. */
  write(value: object): Buffer {
    this.at = 0;
    this.value(value);
    return this.bytes.subarray(0, this.at);
  }

  private value(value: unknown): void {
    if (typeof value === 'string') this.string(value);
    else if (typeof value !== 'object' || value === null)
      this.ascii(Number.isFinite(value) ? String(value) : word(value));
    else if (Array.isArray(value)) this.list(value);
    else if (value instanceof Date) this.value(value.toJSON());
    else this.record(value as Record<string, unknown>);
  }

  private list(items: readonly unknown[]): void {
    this.ascii('[');
    for (let place = 0; place < items.length; place++) {
      if (place > 0) this.ascii(',');
      this.value(items[place]);
    }
    this.ascii(']');
  }

  private record(fields: Record<string, unknown>): void {
    this.ascii('{');
    const start = this.at;
    for (const key of sorted(Object.keys(fields))) {
      const value = fields[key];
      if (value === undefined) continue;
      if (this.at > start) this.ascii(',');
      this.string(key);
      this.ascii(':');
      this.value(value);
    }
    this.ascii('}');
  }

  private string(text: string): void {
    const bytes = this.withRoom(text.length + 2);
    let { at } = this;
    bytes[at++] = QUOTE;
    for (let place = 0; place < text.length; place++) {
      const code = text.charCodeAt(place);
      if (code < SPACE || code > TILDE || code === QUOTE || code === BACKSLASH) return this.utf8(JSON.stringify(text));
      bytes[at++] = code;
    }
    bytes[at++] = QUOTE;
    this.at = at;
  }

  private ascii(text: string): void {
    const bytes = this.withRoom(text.length);
    for (let place = 0; place < text.length; place++) bytes[this.at++] = text.charCodeAt(place);
  }

  private utf8(text: string): void {
    this.at += this.withRoom(Buffer.byteLength(text)).write(text, this.at);
  }

  private withRoom(more: number): Buffer {
    if (this.at + more > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * (this.at + more));
    return this.bytes;
  }
}

function word(value: unknown): string {
  return JSON.stringify(value) ?? 'null';
}

function sorted(keys: string[]): string[] {
  if (keys.length > FEW_KEYS) return keys.sort();
  for (let next = 1; next < keys.length; next++) {
    const key = keys[next] as string;
    let place = next;
    for (; place > 0 && (keys[place - 1] as string) > key; place--) keys[place] = keys[place - 1] as string;
    keys[place] = key;
  }
  return keys;
}

const writer = new CanonicalWriter();

export function canonical(value: object): string {
  return writer.write(value).toString();
}

/** The SHA-256 of the canonical form. An event's hash is that of the event without `position` and `hash`. */
export function hashOf(value: object, encoding: BinaryToTextEncoding = 'hex'): string {
  return hash('sha256', writer.write(value), encoding);
}
