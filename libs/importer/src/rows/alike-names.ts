import { quoted } from '../import-error';
import { grouped } from '../wording';

const PAIRS_SHOWN = 5;

/** Warns of names that differ only in case or spacing, since the ledger takes them for two accounts. */
export function alikeNames(names: ReadonlyMap<string, unknown>): string[] {
  const spellings = new Map<string, string>();
  const warnings: string[] = [];
  let count = 0;
  for (const name of names.keys()) {
    const folded = name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/\p{Cf}/gu, '')
      .replace(/\s+/g, ' ');
    if (folded === name) continue;
    const other = names.has(folded) ? folded : spellings.get(folded);
    if (other === undefined) spellings.set(folded, name);
    else if (++count <= PAIRS_SHOWN) {
      warnings.push(
        `Warning: ${quoted(other)} and ${quoted(name)} differ only in case or spacing, and are two accounts.`,
      );
    }
  }
  return count > PAIRS_SHOWN ? [...warnings, `Warning: so do ${grouped(count - PAIRS_SHOWN)} more.`] : warnings;
}
