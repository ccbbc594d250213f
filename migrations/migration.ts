/** An index on a table that is already there. It can use only the columns that the table has before the upgrade. */
export interface Index {
  readonly name: string;
  /** What follows ON in CREATE INDEX: the table, the keys, and any condition. */
  readonly on: string;
  readonly unique?: boolean;
}

/**
 * A change of the schema, in the three steps of an upgrade. Each string is one statement, because Citus passes a string
 * on to each shard whole. docs/architecture.md says what belongs in which step.
 */
export interface Migration {
  /** It ends in 13 digits, which give its place in the table `migrations`. */
  readonly name: string;
  /** Step 1: short changes that older servers do not notice. Each commits alone, and is run again after a crash. */
  readonly preparation?: readonly string[];
  /** Step 1: built while older servers go on writing. */
  readonly indexes?: readonly Index[];
  /** Step 2: run while writes wait, so none may read or rewrite a table that grows. */
  readonly blocking: readonly string[];
  /** Step 3: the names, in snake case, of the figures that new servers then work out from the events stored before. */
  readonly fills?: readonly string[];
}
