import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Step {
  script: string;
  /** The block that follows the commands, if it shows what they print. */
  shown?: { language: 'json' | 'text'; text: string };
}

export interface Task {
  title: string;
  /** Whether it tells its reader to start from a new sandbox. */
  alone: boolean;
  steps: Step[];
}

const BLOCK_OR_HEADING = /^(<!-- not run -->\s+)?```(\w*)\n(.*?)^```$|^## ([^\n]+)$/gms;

/** The sections of a page of the manual that have commands. */
export function readTasks(page: string): Task[] {
  const markdown = readFileSync(join(__dirname, '../../docs', page), 'utf8');
  const sections: { title: string; start: number; steps: Step[] }[] = [];
  let last: Step | undefined;

  for (const { 1: notRun, 2: language, 3: text, 4: title, index } of markdown.matchAll(BLOCK_OR_HEADING)) {
    const step = language === 'sh' && !notRun ? { script: text! } : undefined;
    if (title) sections.push({ title, start: index, steps: [] });
    else if (step) sections.at(-1)!.steps.push(step);
    else if (last && !notRun && (language === 'json' || language === 'text')) last.shown = { language, text: text! };
    last = step;
  }

  return sections
    .map(({ title, start, steps }, n) => ({
      title,
      alone: /new\s+sandbox/.test(markdown.slice(start, sections[n + 1]?.start)),
      steps,
    }))
    .filter(({ steps }) => steps.length > 0);
}
