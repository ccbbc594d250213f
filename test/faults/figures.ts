import type { Traffic } from './traffic/traffic';

const list = (counts: Iterable<[string, number]>) => [...counts].map(([what, count]) => `${count} ${what}`).join(', ');

export function printFigures(
  title: string,
  { counts, outcomes, accepted, callers, followed }: Traffic,
  faults: Map<string, number>,
  differences: Record<string, unknown[]>,
): void {
  const all = [...outcomes.values()];
  const traffic = {
    commands: counts.commands,
    'sent singly': counts.single,
    refused: all.filter((outcome) => !outcome.accepted).length,
    replayed: all.filter(({ replayed }) => replayed).length,
    'retries after 503': counts.unavailable,
    'retries after a dropped connection': counts.dropped,
    'reads checked': callers.reduce((sum, { reads }) => sum + reads.made, 0),
    'events followed': followed.length,
  };
  process.stderr.write(`${title}
  traffic:  ${list(Object.entries(traffic))}
  accepted: ${list(accepted)}
  faults:   ${list(faults)}
  wrong:    ${list(Object.entries(differences).map(([kind, found]) => [kind, found.length]))}
`);
}
