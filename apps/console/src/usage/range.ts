import { addDays, asDay, type Day, type Days } from '../format/days';

export const PRESETS = ['today', '7d', '30d', 'all'] as const;
export type Preset = (typeof PRESETS)[number];

export interface Range {
  preset: Preset | 'custom';
  days: Days;
}

const DAYS_BACK = { today: 0, '7d': 6, '30d': 29 };

export function rangeOf(filter: (name: string) => string | undefined, today: Day): Range {
  const days = { from: asDay(filter('from')), to: asDay(filter('to')) };
  if (days.from || days.to || filter('range') === 'custom') return { preset: 'custom', days };
  const preset = PRESETS.find((name) => name === filter('range')) ?? '30d';
  return { preset, days: preset === 'all' ? {} : { from: addDays(today, -DAYS_BACK[preset]), to: today } };
}

export function filtersOf({ preset, days }: Range): Record<string, string | undefined> {
  return preset === 'custom'
    ? { range: preset, from: days.from, to: days.to }
    : { range: preset, from: undefined, to: undefined };
}

/** The query string that carries a range to another page. */
export function searchOf(range: Range): string {
  const given = Object.entries(filtersOf(range)).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return `?${new URLSearchParams(given).toString()}`;
}
