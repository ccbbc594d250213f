export type DateOrder = 'day-first' | 'month-first';
export type DecimalMark = 'point' | 'comma';

/** How a file writes what could be read in two ways. */
export interface Conventions {
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
}

/** How to read a file, whatever its rows are. */
export interface FileOptions extends Conventions {
  /** `FIELD=COLUMN` pairs. */
  map?: readonly string[];
  /** Columns that go into metadata, though they have a field's name. */
  keep?: readonly string[];
  /** Columns that are left out. */
  ignore?: readonly string[];
  encoding?: string;
  sheet?: string;
}

/** How to read a file of entries. */
export interface ReadOptions extends FileOptions {
  /** The account of rows that name none. */
  account?: string;
  /** The type of rows that name none, or `by-sign`. */
  type?: string;
  /** `VALUE=TYPE` pairs. */
  typeMap?: readonly string[];
  /** A decimal number that every amount is multiplied by. */
  scale?: string;
  price?: string;
  history?: boolean;
  skipEmpty?: boolean;
  overdraw?: boolean;
}

/** Receives what the user should know of how the file was read, though nothing is wrong with it. */
export type Note = (text: string) => void;
