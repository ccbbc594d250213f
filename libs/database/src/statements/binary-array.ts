// PostgreSQL's binary form of a one-dimensional array, as its `array_send` writes it. Nothing in it is quoted or parsed.
// With arrays as text, a batch takes 8% more processor time, or worse.

/** One type of element. */
export interface Element<Value> {
  readonly oid: number;
  write(out: Output, value: Value): void;
}

export const TEXT: Element<string> = { oid: 25, write: (out, text) => out.text(text) };
export const BIGINT: Element<number> = { oid: 20, write: (out, value) => out.int64(value) };
export const DATE: Element<string> = { oid: 1082, write: (out, day) => out.int32(timeOf(day).days) };
export const TIMESTAMPTZ: Element<string> = { oid: 1184, write: (out, at) => out.bigint(timeOf(at).microseconds) };
/** Given in hex. */
export const BYTEA: Element<string> = { oid: 17, write: (out, hex) => out.hex(hex) };
/** PostgreSQL refuses one that is not 16 bytes long. */
export const UUID: Element<string> = { ...BYTEA, oid: 2950 };

/** For a type that travels as text. */
export function spelled<Value>(spell: (value: Value) => string): Element<Value> {
  return { oid: TEXT.oid, write: (out, value) => out.text(spell(value)) };
}

/** One column of the rows. */
export function binaryArray<Row>(element: Element<unknown>, rows: readonly Row[], column: keyof Row): Buffer {
  const out = output.restarted();
  // Dimensions, a flag that is not read, the type, the length, and the first index.
  for (const word of [1, 0, element.oid, rows.length, 1]) out.int32(word);
  for (let place = 0; place < rows.length; place++) {
    const value = rows[place]?.[column];
    const start = out.at;
    out.int32(NULL_LENGTH);
    if (value == null) continue;
    element.write(out, value);
    out.view.setInt32(start, out.at - start - 4);
  }
  return out.copy();
}

const NULL_LENGTH = -1;
const FIRST_BYTES = 2 ** 18;
/** Up to this length, a loop copies ASCII sooner than a call into Node does. */
const SHORT_TEXT = 40;
/** PostgreSQL counts days and microseconds from here. */
const EPOCH = Date.UTC(2000, 0, 1);
const DAY = 86_400_000;
const HYPHEN = 0x2d;
/** One more than each hex digit is worth, by its code, and 0 for any other character. */
const DIGITS = Int8Array.from({ length: 128 }, (_, code) => parseInt(String.fromCharCode(code), 16) + 1);

/** A column's times are mostly the same. */
let lastTime = { text: '2000-01-01', days: 0, microseconds: 0n };

function timeOf(text: string): typeof lastTime {
  if (text === lastTime.text) return lastTime;
  const milliseconds = Date.parse(text) - EPOCH;
  if (Number.isNaN(milliseconds)) throw new RangeError(`${JSON.stringify(text)} is not a time`);
  return (lastTime = { text, days: milliseconds / DAY, microseconds: BigInt(milliseconds) * 1000n });
}

class Output {
  at = 0;
  view = new DataView(new ArrayBuffer(FIRST_BYTES));
  private bytes = Buffer.from(this.view.buffer);

  restarted(): this {
    this.at = 0;
    if (this.bytes.length > FIRST_BYTES) this.resize(FIRST_BYTES);
    return this;
  }

  copy(): Buffer {
    return Buffer.from(this.bytes.subarray(0, this.at));
  }

  int32(value: number): void {
    this.makeRoom(4);
    this.view.setInt32(this.at, value);
    this.at += 4;
  }

  int64(value: number): void {
    if (!Number.isSafeInteger(value)) return this.bigint(BigInt(value));
    this.int32(Math.floor(value / 2 ** 32));
    this.int32(value | 0);
  }

  bigint(value: bigint): void {
    this.makeRoom(8);
    this.view.setBigInt64(this.at, value);
    this.at += 8;
  }

  text(text: string): void {
    this.makeRoom(3 * text.length);
    const { bytes, at } = this;
    let copied = 0;
    if (text.length <= SHORT_TEXT) {
      for (let code; copied < text.length && (code = text.charCodeAt(copied)) < 128; copied++)
        bytes[at + copied] = code;
    }
    this.at += copied === text.length ? copied : bytes.write(text, at);
  }

  /** Skips a UUID's hyphens. Node's own decoder would stop at the first, and at any other stray character, quietly. */
  hex(hex: string): void {
    this.makeRoom(hex.length);
    const { bytes } = this;
    let { at } = this;
    for (let place = 0; place < hex.length; place += 2) {
      if (hex.charCodeAt(place) === HYPHEN) place += 1;
      const high = DIGITS[hex.charCodeAt(place)];
      const low = DIGITS[hex.charCodeAt(place + 1)];
      if (!high || !low) throw new RangeError(`${JSON.stringify(hex)} is not hexadecimal`);
      bytes[at++] = 16 * (high - 1) + (low - 1);
    }
    this.at = at;
  }

  private makeRoom(more: number): void {
    if (this.at + more > this.bytes.length) this.resize(2 * this.at + more);
  }

  private resize(size: number): void {
    const written = this.bytes.subarray(0, this.at);
    this.view = new DataView(new ArrayBuffer(size));
    this.bytes = Buffer.from(this.view.buffer);
    this.bytes.set(written);
  }
}

const output = new Output();
