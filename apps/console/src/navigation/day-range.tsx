import { type ReactNode, useId, useLayoutEffect, useRef, useState } from 'react';
import { useLocation } from 'react-router';
import { asDay, type Day, dayLabel, type Days } from '../format/days';
import { useFilters } from './filters';

type End = keyof Days;

interface DayRangeProps {
  /** The days that the page shows. */
  days: Days;
  /** The filters that would show other days. */
  filtersOf: (days: Days) => Record<string, string | undefined>;
  /** An end without a label has no box. */
  labels?: Partial<Record<End, string>>;
  required?: boolean;
  latest?: Day;
}

interface Problem {
  at: End[];
  message: string;
}

const ENDS = ['from', 'to'] as const;

/**
 * The boxes are read together, and go into the address together as soon as they make a range. Until then they are
 * marked wrong. The browser holds what is typed, since it gives no value for half a date.
 */
export function DayRange(props: DayRangeProps): ReactNode {
  const { days, filtersOf, labels = { from: 'From', to: 'To' }, required, latest = '9999-12-31' } = props;
  const filters = useFilters();
  const { key: visit } = useLocation();
  const hint = useId();
  const boxes = useRef<Partial<Record<End, HTMLInputElement | null>>>({});
  const [problem, setProblem] = useState<Problem>();

  function check(): Problem | undefined {
    for (const end of ENDS) {
      const box = boxes.current[end];
      if (box?.validity.rangeOverflow) return { at: [end], message: `Pick ${dayLabel(latest)} or an earlier day.` };
      if (box && (!box.validity.valid || (box.value && !asDay(box.value)))) {
        return { at: [end], message: 'Enter a whole date.' };
      }
    }
    const { from, to } = typed();
    return from && to && from > to ? { at: [...ENDS], message: 'The first day is after the last.' } : undefined;
  }

  function typed(): Days {
    return { from: asDay(boxes.current.from?.value), to: asDay(boxes.current.to?.value) };
  }

  function apply(): void {
    const found = check();
    setProblem(found);
    const wanted = typed();
    if (!found && ENDS.some((end) => wanted[end] !== days[end])) filters.set(filtersOf(wanted), { replace: true });
  }

  // A link, a button or Back refills the boxes. One that is right is left alone, or it would lose the digit being typed.
  useLayoutEffect(() => {
    for (const end of ENDS) {
      const [box, day = ''] = [boxes.current[end], days[end]];
      if (box && (box.value !== day || box.validity.badInput)) box.value = day;
    }
    setProblem(check());
  }, [visit, days.from, days.to]);

  return (
    <div className="day-range tools">
      {ENDS.filter((end) => labels[end]).map((end) => (
        <label key={end} className="inline-field">
          {labels[end]}
          <input
            ref={(box) => void (boxes.current[end] = box)}
            type="date"
            max={latest}
            required={required}
            aria-invalid={problem?.at.includes(end) ?? false}
            aria-describedby={hint}
            onInput={apply}
            onKeyUp={apply}
            onBlur={apply}
          />
        </label>
      ))}
      <p id={hint} className="hint bad" aria-live="polite">
        {problem && `${problem.message} These dates are not applied.`}
      </p>
    </div>
  );
}
