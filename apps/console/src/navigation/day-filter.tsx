import type { ReactNode } from 'react';
import { asDay, type Day } from '../format/days';
import { useDraft } from './use-draft';

interface DayFilterProps {
  label: string;
  value: Day | undefined;
  min?: Day;
  max?: Day;
  onChange: (day: Day | undefined) => void;
}

export function DayFilter({ label, value, min, max = '9999-12-31', onChange }: DayFilterProps): ReactNode {
  const [draft, setDraft] = useDraft(value ?? '');
  return (
    <label className="inline-field">
      {label}
      <input
        type="date"
        value={draft}
        min={min}
        max={max}
        onChange={({ target }) => {
          setDraft(target.value);
          // A year is reported digit by digit as it is typed: 0001, 0019, 0199, 1994.
          if (target.validity.valid && (target.value === '' || asDay(target.value))) onChange(asDay(target.value));
        }}
      />
    </label>
  );
}
