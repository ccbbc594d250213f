import { groupedDecimal } from './figures';

/**
 * A label and a spelling for each field of something that can be changed. Its page, its review and its history all go by
 * these, so a new field takes one line. Different values must be spelt differently, and one that is not set as ''.
 */
export type Views<Terms> = {
  readonly [Name in keyof Required<Terms>]: readonly [label: string, show: (value: Terms[Name]) => string];
};

export interface Compared<Name = PropertyKey> {
  name: Name;
  label: string;
  /** Undefined for something new. */
  was: string | undefined;
  is: string;
}

export function compare<Terms>(views: Views<Terms>, before: Terms | undefined, after: Terms): Compared<keyof Terms>[] {
  return (Object.keys(views) as (keyof Terms)[]).map((name) => {
    const [label, show] = views[name];
    return { name, label, was: before && show(before[name]), is: show(after[name]) };
  });
}

export function differences<Terms>(
  views: Views<Terms>,
  before: Terms | undefined,
  after: Terms,
): Compared<keyof Terms>[] {
  return compare(views, before, after).filter(({ was, is }) => was !== is);
}

export function optionalLabel(text: string | null | undefined): string {
  return text ?? '';
}

/** Commas part the names, so one that has a comma or a quote of its own is quoted. */
export function namesLabel(names: readonly string[] | null | undefined): string {
  return (names ?? []).map((name) => (/[,"]|^\s|\s$/.test(name) ? `"${name.replaceAll('"', '""')}"` : name)).join(', ');
}

export function restrictionLabel(names: readonly string[] | null | undefined): string {
  return names ? `Only for ${namesLabel(names)}` : '';
}

/** Reads whatever `namesLabel` writes. */
export function parseNames(text: string): string[] {
  return [...text.matchAll(/"((?:[^"]|"")+)"|[^,\s][^,]*/g)].map(
    ([bare, quoted]) => quoted?.replaceAll('""', '"') ?? bare.trimEnd(),
  );
}

export function percentLabel(percent: string | null | undefined): string {
  return percent == null ? '' : `${groupedDecimal(percent)}%`;
}
