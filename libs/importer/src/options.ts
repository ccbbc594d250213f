export type DateOrder = 'day-first' | 'month-first';
export type DecimalMark = 'point' | 'comma';

/** How a file writes what could be read in two ways. */
export interface Conventions {
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
}

export interface ReadOptions extends Conventions {
  /** `FIELD=COLUMN` pairs. */
  map?: readonly string[];
  /** Columns that go into metadata, though they have a field's name. */
  keep?: readonly string[];
  /** Columns that are left out. */
  ignore?: readonly string[];
  /** The account of rows that name none. */
  account?: string;
  /** The type of rows that name none. */
  type?: string;
  encoding?: string;
}

/** Receives what the user should know of how the file was read, though nothing is wrong with it. */
export type Note = (text: string) => void;
