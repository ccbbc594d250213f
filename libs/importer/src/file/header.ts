import { ImportError } from '../import-error';
import { bare, fieldsNamed, flagWithoutColumn, type Mapping } from './mapping';

export const LINES_SEARCHED = 100;

/** A line that may name the columns. */
export interface Candidate {
  place: string;
  names: string[];
}

/** Finds the line that names the columns, below any title. */
export function findHeader<C extends Candidate>(candidates: readonly C[], mapping: Mapping): C {
  const found = usableHeader(candidates, mapping);
  const header = found ?? likeliest(candidates, mapping);
  if (!header) throw new ImportError('the file is empty');

  const slip = flagWithoutColumn(mapping, header.names);
  if (slip) throw new ImportError(`${header.place}: ${slip}`);
  if (!found)
    throw new ImportError(
      `${header.place}: ${mapping.vocabulary.lacking(header.names, fieldsNamed(header.names, mapping))}`,
    );
  return header;
}

export function usableHeader<C extends Candidate>(candidates: readonly C[], mapping: Mapping): C | undefined {
  const { essential } = mapping.vocabulary;
  const usable = candidates
    .map((header) => ({ header, fields: fieldsNamed(header.names, mapping) }))
    .filter(({ fields }) => fields.some((field) => essential.length === 0 || essential.includes(field)));
  return (
    (usable.find(({ fields }) => fields.length > 1) ?? usable[0])?.header ??
    likeliest(
      candidates.filter(({ names }) => names.some((name) => mapping.lastResorts.has(bare(name)))),
      mapping,
    )
  );
}

/** The one that names the most fields, and then the widest. */
export function likeliest<C extends Candidate>(candidates: readonly C[], mapping: Mapping): C | undefined {
  return candidates
    .map((header) => ({ header, count: fieldsNamed(header.names, mapping).length }))
    .sort((a, b) => b.count - a.count || b.header.names.length - a.header.names.length)[0]?.header;
}

export function withoutEmptyEnd(names: string[]): string[] {
  return names.slice(0, names.findLastIndex(Boolean) + 1);
}
