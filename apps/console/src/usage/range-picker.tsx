import type { ReactNode } from 'react';
import { DayRange } from '../navigation/day-range';
import { useFilters } from '../navigation/filters';
import { useSession } from '../session/session';
import { filtersOf, PRESETS, type Range, rangeOf } from './range';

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

  return (
    <div className="tools">
      {preset === 'custom' && <DayRange days={days} filtersOf={(typed) => filtersOf({ preset, days: typed })} />}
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
