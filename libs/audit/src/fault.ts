/** Where in the books something is wrong, as far as that is known. */
export interface Place {
  readonly position?: number;
  readonly account_id?: string;
  /** Names an event that has no position yet. */
  readonly version?: number;
  /** A number of the change log. */
  readonly change?: number;
}

/** The books are wrong. */
export class Fault extends Error {
  override readonly name: string = 'Fault';

  constructor(
    readonly place: Place,
    readonly reason: string,
  ) {
    super(`${describe(place)}${reason}`);
  }
}

/** Takes a fault past which the journal can still be read. `verify` stops there, and `rebuild` goes on. */
export type Report = (fault: Fault) => void;

export function stop(fault: Fault): never {
  throw fault;
}

/** The books could not be checked, which says nothing about whether they are right. */
export class NotUnderstood extends Error {
  override readonly name = 'NotUnderstood';
}

function describe({ position, account_id, version, change }: Place): string {
  const parts = [
    change !== undefined && `change ${change}`,
    position !== undefined && `position ${position}`,
    account_id !== undefined && `account ${account_id}`,
    position === undefined && version !== undefined && `version ${version}`,
  ].filter(Boolean);
  return parts.length === 0 ? '' : `${parts.join(', ')}: `;
}

/** A value from the books, fit for one line on a terminal. */
export function shown(value: unknown): string {
  const text = (JSON.stringify(value) ?? 'absent').replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, '\ufffd');
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}
