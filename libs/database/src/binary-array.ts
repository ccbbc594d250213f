// PostgreSQL's binary form of a one-dimensional array, as its `array_send` writes it. Nothing in it is quoted or parsed.

/** One type of element. `room` is the most bytes that a value can take. */
export interface Element<Value> {
  readonly oid: number;
  room(value: Value): number;
  write(out: Output, value: Value): void;
}

export const TEXT: Element<string> = {
  oid: 25,
  room: (text) => (text.length > SHORT_TEXT ? Buffer.byteLength(text) : 3 * text.length),
  write: (out, text) => out.text(text),
};
export const BIGINT: Element<number> = { oid: 20, room: () => 8, write: (out, value) => out.int64(BigInt(value)) };
export const DATE: Element<string> = { oid: 1082, room: () => 4, write: (out, day) => out.int32(out.time(day) / DAY) };
export const TIMESTAMPTZ: Element<string> = {
  oid: 1184,
  room: () => 8,
  write: (out, instant) => out.int64(BigInt(out.time(instant)) * 1000n),
};
/** Given in hex. */
export const BYTEA: Element<string> = { oid: 17, room: (hex) => hex.length >> 1, write: (out, hex) => out.hex(hex) };
/** PostgreSQL refuses one that is not 16 bytes long. */
export const UUID: Element<string> = { ...BYTEA, oid: 2950 };

export function binaryArray<Value>(element: Element<Value>, values: readonly (Value | null | undefined)[]): Buffer {
  // Dimensions, a flag that is not read, the type, the length, and the first index.
  const header = [1, 0, element.oid, values.length, 1];
  let room = 4 * (header.length + values.length);
  for (const value of values) if (value != null) room += element.room(value);

  const out = new Output(Buffer.allocUnsafe(room));
  for (const word of header) out.int32(word);
  for (const value of values) {
    const start = out.at;
    out.int32(NULL_LENGTH);
    if (value == null) continue;
    element.write(out, value);
    out.view.setInt32(start, out.at - start - 4);
  }
  return out.bytes.subarray(0, out.at);
}

const NULL_LENGTH = -1;
/** Up to this length, a loop copies ASCII sooner than a call into Node does. */
const SHORT_TEXT = 40;
/** PostgreSQL counts days and microseconds from here. */
const EPOCH = Date.UTC(2000, 0, 1);
const DAY = 86_400_000;
/** One more than each hex digit is worth, by its code, and 0 for any other character. */
const DIGITS = Int8Array.from({ length: 128 }, (_, code) => parseInt(String.fromCharCode(code), 16) + 1);

class Output {
  at = 0;
  readonly view: DataView;
  /** A column's times are mostly the same. */
  private last = { text: '', milliseconds: NaN };

  constructor(readonly bytes: Buffer) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  int32(value: number): void {
    this.view.setInt32(this.at, value);
    this.at += 4;
  }

  int64(value: bigint): void {
    this.view.setBigInt64(this.at, value);
    this.at += 8;
  }

  text(text: string): void {
    let copied = 0;
    if (text.length <= SHORT_TEXT) {
      for (let code; copied < text.length && (code = text.charCodeAt(copied)) < 128; copied++) {
        this.bytes[this.at + copied] = code;
      }
    }
    this.at += copied === text.length ? copied : this.bytes.write(text, this.at);
  }

  /** Skips a UUID's hyphens. Node's own decoder would stop at the first, and at any other stray character, quietly. */
  hex(hex: string): void {
    for (let place = 0; place < hex.length; place += 2) {
      if (hex[place] === '-') place += 1;
      const high = DIGITS[hex.charCodeAt(place)];
      const low = DIGITS[hex.charCodeAt(place + 1)];
      if (!high || !low) throw new RangeError(`${JSON.stringify(hex)} is not hexadecimal`);
      this.bytes[this.at++] = 16 * (high - 1) + (low - 1);
    }
  }

  /** In milliseconds since the epoch. */
  time(text: string): number {
    if (text !== this.last.text) this.last = { text, milliseconds: Date.parse(text) - EPOCH };
    if (Number.isNaN(this.last.milliseconds)) throw new RangeError(`${JSON.stringify(text)} is not a time`);
    return this.last.milliseconds;
  }
}
