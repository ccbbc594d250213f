import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli, scratchDir } from '../../support';
import { ADMIN_KEY, ask, type Exchange, expectSameAnswer } from './exchange';
import { recordReads } from './reads';
import { IMPORTS, playStory, type Story } from './story';

/** All that the release said of a ledger which it wrote. */
export interface Books extends Story {
  reads: Exchange[];
  /** What `import` counted for each file. */
  imported: { applied: number }[];
  checkpoint: string;
}

export async function writeBooks(url: string, receiverUrl: string, release: string): Promise<Books> {
  const story = await playStory(url, receiverUrl);
  const imported = await importFiles(url, release);
  return { ...story, imported, reads: await recordReads(url, story), checkpoint: await checkpointAt(url) };
}

export async function checkpointAt(url: string): Promise<string> {
  const { body } = await ask(url, { method: 'GET', path: '/v1/journal/checkpoint?wait=true' });
  return `${body.position}:${body.digest}`;
}

export async function expectSameReads(url: string, { reads }: Books): Promise<void> {
  for (const exchange of reads) await expectSameAnswer(url, exchange);
}

export async function expectReplays(url: string, { retries, checkpoint }: Books): Promise<void> {
  for (const exchange of retries) {
    if (exchange.path === '/v1/batch') {
      const results = exchange.answer.results.map((result: object) => ({ ...result, replayed: true }));
      await expectSameAnswer(url, { ...exchange, answer: { results } });
    } else {
      expect((await expectSameAnswer(url, exchange)).headers['idempotent-replayed']).toBe('true');
    }
  }
  expect(await checkpointAt(url)).toBe(checkpoint);
}

export async function expectImportsKnown(url: string, { imported, checkpoint }: Books): Promise<void> {
  expect(await importFiles(url)).toMatchObject(
    imported.map(({ applied }) => ({ applied: 0, replayed: applied, refused: 0 })),
  );
  expect(await checkpointAt(url)).toBe(checkpoint);
}

async function importFiles(url: string, checkout?: string): Promise<any[]> {
  const counts = [];
  for (const [name, text] of Object.entries(IMPORTS)) {
    const file = join(scratchDir(), name);
    writeFileSync(file, text);
    const result = await runCli(['import', file, '--create-accounts', '--opening-balance', '100', '--json'], {
      env: { LEDGER_URL: url, LEDGER_API_KEY: ADMIN_KEY },
      checkout,
    });
    expect(result).toMatchObject({ code: 0 });
    counts.push(JSON.parse(result.stdout));
  }
  return counts;
}
