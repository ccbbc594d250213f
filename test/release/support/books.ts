import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli, scratchDir } from '../../support';
import type { Import } from './chapter';
import { chaptersOf } from './chapters';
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

/** Plays all that a release could do. `checkout` is its build, whose importer is used. */
export async function writeBooks(url: string, receiverUrl: string, release: string, checkout: string): Promise<Books> {
  const chapters = chaptersOf(release);
  const story = await playStory(url, receiverUrl, chapters);
  const imported = await importFiles(url, importsOf(release), checkout);
  return { ...story, imported, reads: await recordReads(url, story, chapters), checkpoint: await checkpointAt(url) };
}

const importsOf = (release: string): Import[] => [...IMPORTS, ...chaptersOf(release).flatMap(({ imports }) => imports)];

export async function checkpointAt(url: string): Promise<string> {
  const { body } = await ask(url, { method: 'GET', path: '/v1/journal/checkpoint?wait=true' });
  return `${body.position}:${body.digest}`;
}

/** The checkpoint that an auditor kept: with the change log's, if the release had one. */
export function keptCheckpoint({ checkpoint, reads }: Books): string {
  const { changes } = reads.find(({ path }) => path.startsWith('/v1/journal/checkpoint'))!.answer;
  return changes ? `${checkpoint}:${changes.number}:${changes.hash}` : checkpoint;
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

export async function expectImportsKnown(url: string, { imported, checkpoint }: Books, release: string): Promise<void> {
  expect(await importFiles(url, importsOf(release))).toMatchObject(
    imported.map(({ applied }) => ({ applied: 0, replayed: applied, refused: 0 })),
  );
  expect(await checkpointAt(url)).toBe(checkpoint);
}

async function importFiles(url: string, imports: Import[], checkout?: string): Promise<any[]> {
  const counts = [];
  for (const { args, file: name, text } of imports) {
    const file = join(scratchDir(), name);
    writeFileSync(file, text);
    const result = await runCli([...args, file, '--json'], {
      env: { LEDGER_URL: url, LEDGER_API_KEY: ADMIN_KEY },
      checkout,
    });
    expect(result).toMatchObject({ code: 0 });
    counts.push(JSON.parse(result.stdout));
  }
  return counts;
}
