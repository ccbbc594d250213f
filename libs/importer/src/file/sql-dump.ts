const BANNER = /^-- (PostgreSQL database( cluster)?|MySQL|MariaDB|phpMyAdmin SQL) dump/i;
const COMMENTS = /^(?:\s+|--.*|#.*|\/\*[^]*?\*\/;?)/;
const FIRST_STATEMENT =
  /^((INSERT|REPLACE|COPY|CREATE|DROP|ALTER|TRUNCATE|DELETE|SET|USE|LOCK|PRAGMA|BEGIN|START)[\s;]|SELECT pg_catalog|\\[a-z]+ )/i;
const ROWS_OR_TABLE = /(^|;)[ \t]*((INSERT|REPLACE)( \w+){0,2} INTO\s|COPY .* FROM stdin|CREATE TABLE\s)/im;

/** Whether a text opens as an SQL dump does. A table that only has SQL in its cells does not. */
export function isSqlDump(opening: string): boolean {
  let text = opening;
  for (let comment = COMMENTS.exec(text); comment; comment = COMMENTS.exec(text)) {
    if (BANNER.test(comment[0])) return true;
    text = text.slice(comment[0].length);
  }
  return FIRST_STATEMENT.test(text) && ROWS_OR_TABLE.test(text);
}
