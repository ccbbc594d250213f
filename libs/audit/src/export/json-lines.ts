/** An event or a change a line, in ASCII alone: a shell that recodes what it redirects would otherwise break the hashes. */
export async function* asJsonLines(pages: AsyncIterable<readonly object[]>): AsyncGenerator<string> {
  for await (const page of pages) yield inAscii(page.map((item) => `${JSON.stringify(item)}\n`).join(''));
}

function inAscii(json: string): string {
  if (Buffer.byteLength(json) === json.length && !json.includes('\u007f')) return json;
  return json.replace(/[\u007f-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
