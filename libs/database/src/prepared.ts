/** Each one's plan stays in the memory of every connection that has run it. */
const MOST_STATEMENTS = 32;

const names = new Map<string, string>();

/** The name to prepare a statement under, while there is room for one. */
export function preparedName(text: string): string | undefined {
  if (!names.has(text) && names.size < MOST_STATEMENTS) names.set(text, `statement_${names.size}`);
  return names.get(text);
}
