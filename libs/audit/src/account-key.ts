/**
 * A UUID as 16 one-byte characters. As the key of a map over a million accounts it takes half the memory, and it keeps
 * nothing alive of the text that the UUID was read from.
 */
export function accountKey(id: string): string {
  return Buffer.from(id.replaceAll('-', ''), 'hex').toString('latin1');
}
