import type { SealedEvent } from '@app/journal';

/** An event a line, in ASCII alone: a shell that recodes what it redirects would otherwise break the hashes. */
export async function* asJsonLines(pages: AsyncIterable<readonly SealedEvent[]>): AsyncGenerator<string> {
  for await (const events of pages) {
    const lines = events.map((event) => `${JSON.stringify(event)}\n`).join('');
    yield lines.replace(/[\u007f-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  }
}
