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
  /** Columns whose cells are right, though they look like a spreadsheet's leavings. */
  verbatim?: readonly string[];
  encoding?: string;
  sheet?: string;
  /** What to do with rows that may be totals. By default they stop the import. */
  totals?: 'skip' | 'keep';
  /** Whether a figure that is merged over several rows counts for each of them. */
  merged?: 'each' | 'once';
  /** A decimal number that every amount is multiplied by. */
  scale?: string;
}

/** How to read a file of entries. */
export interface ReadOptions extends FileOptions {
  /** The account of rows that name none. */
  account?: string;
  /** The type of rows that name none, or `by-sign`. */
  type?: string;
  /** `VALUE=TYPE` pairs. */
  typeMap?: readonly string[];
  price?: string;
  history?: boolean;
  skipEmpty?: boolean;
  overdraw?: boolean;
  /** What to do with rows that have no time. Among rows that have one, by default they stop the import. */
  undated?: 'now' | 'skip';
}

/** How to read a file of accounts. */
export interface AccountsFileOptions extends FileOptions {
  /** What to do with a second balance for one account. By default it stops the import. */
  repeats?: 'skip' | 'add';
}

/** Receives what the user should know of how the file was read, though nothing is wrong with it. */
export type Note = (text: string) => void;
