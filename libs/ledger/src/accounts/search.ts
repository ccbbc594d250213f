/** Each costs time to plan. */
const MOST_WORDS = 4;

/**
 * The patterns that an account must all match to contain a text. The first would do. The text's words follow, so that
 * PostgreSQL can look up the rarest alone, and need not read the index for a word like a mail domain that most share.
 */
export function patternsOf(text: string | undefined): string[] {
  if (!text) return [];
  const words = text.split(/[\s@-]/).filter((word) => word.length >= 3);
  return [...new Set([text, ...words.slice(0, MOST_WORDS)])].map((part) => `%${part.replace(/[\\%_]/g, '\\$&')}%`);
}

/** The condition that a row of `accounts` matches the pattern in a parameter, such as `:q`. */
export function matches(pattern: string): string {
  return `(name ILIKE ${pattern} OR email ILIKE ${pattern}
    OR external_id COLLATE "default" ILIKE ${pattern} OR id::text LIKE lower(${pattern}))`;
}
