/** The file or the call was not understood. It is only ever thrown before anything is written. */
export class ImportError extends Error {
  override readonly name = 'ImportError';
}

const SHOWN_LENGTH = 60;

/** A value from the file, fit for a message: cut short, and with nothing in it that a terminal would obey. */
export function quoted(value: unknown): string {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return `"${printable(text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text)}"`;
}

export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A column's name or a value as it would be typed after a flag. */
export function asArgument(text: string): string {
  return /^[\w.-]{1,60}$/.test(text) ? text : quoted(text);
}
