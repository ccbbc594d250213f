import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { itemsOf } from './testing/files';

// What release 8b92f70 sent for these files. A row that is sent with another key is charged again, and one that is
// sent with another body is refused. Never regenerate it.
const SENT: { name: string; file: string; options: object; items: object[] }[] = JSON.parse(
  readFileSync(join(__dirname, 'testing/first-release.json'), 'utf8'),
);

it.each(SENT)('sends the keys and bodies of the first release for a file with $name', async (sent) => {
  expect(await itemsOf(sent.file, sent.options)).toEqual(sent.items);
});
