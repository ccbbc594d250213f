import type { ReactNode } from 'react';
import { DayFilter } from '../navigation/day-filter';
import { useFilters } from '../navigation/filters';
import { useSession } from '../session/session';
import { type Days, filtersOf, PRESETS, type Range, rangeOf } from './range';

const LABELS: Record<Range['preset'], string> = {
  today: 'Today',
  '7d': '7 days',
  '30d': '30 days',
  all: 'All time',
  custom: 'Dates',
};

export function useRange(): Range {
  return rangeOf(useFilters().get, useSession().today);
}

export function RangePicker(): ReactNode {
  const filters = useFilters();
  const { preset, days } = useRange();
  const pick = (changed: Days): void =>
    filters.set(filtersOf({ preset: 'custom', days: { ...days, ...changed } }), { replace: true });

  return (
    <div className="tools">
      {preset === 'custom' && (
        <>
          <DayFilter label="From" value={days.from} max={days.to} onChange={(from) => pick({ from })} />
          <DayFilter label="To" value={days.to} min={days.from} onChange={(to) => pick({ to })} />
        </>
      )}
      <div className="segments" role="group" aria-label="Time range">
        {[...PRESETS, 'custom' as const].map((name) => (
          <button
            key={name}
            aria-pressed={name === preset}
            onClick={() => filters.set(filtersOf({ preset: name, days }))}
          >
            {LABELS[name]}
          </button>
        ))}
      </div>
    </div>
  );
}
