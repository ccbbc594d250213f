import { printable, quoted } from '../import-error';

/** What is wrong with one row. A reader's message, such as "is not a number", is completed by `explaining`. */
export class BadValue extends Error {}

/** A value whose meaning depends on how the rest of the file writes its numbers or dates. */
export class Undecided extends BadValue {}

/** Runs a reader, and puts the column and the value in front of its complaint. */
export function explaining<T>(column: string, value: unknown, read: () => T, remedy?: string): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof BadValue) {
      const name = printable(column.slice(0, 60));
      const advice = (remedy ? `${error.message}. ${remedy}` : error.message).replace('COLUMN', () =>
        /^\w+$/.test(name) ? name : `"${name}"`,
      );
      error.message = `${name} ${quoted(value)} ${advice}`;
    }
    throw error;
  }
}
