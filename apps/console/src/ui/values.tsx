import type { ReactNode } from 'react';
import { dayLabel } from '../format/days';
import { type Figure, grouped, percentOf, signed } from '../format/figures';

export function Time({ of: time, seconds = false }: { of: string; seconds?: boolean }): ReactNode {
  return (
    <time dateTime={time} title={time}>
      {dayLabel(time)} <span className="muted">{time.slice(11, seconds ? 19 : 16)} UTC</span>
    </time>
  );
}

export function Muted({ children = '—' }: { children?: ReactNode }): ReactNode {
  return <span className="muted">{children}</span>;
}

/** Someone's own text: it cannot turn its neighbours right to left, and shows in full on hover when clipped. */
export function Text({ of: text }: { of: string }): ReactNode {
  return <bdi title={text}>{text}</bdi>;
}

export function Delta({ of: delta }: { of: Figure }): ReactNode {
  return <span className={delta > 0 ? 'good' : undefined}>{signed(delta)}</span>;
}

export type Tone = 'plain' | 'good' | 'warn' | 'bad' | 'accent';

export function Badge({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return <span className={`badge ${tone}`}>{children}</span>;
}

export function Share({ part, whole }: { part: Figure; whole: Figure }): ReactNode {
  const percent = percentOf(part, whole);
  return (
    <span className="share">
      <span className="meter">
        <span style={{ width: `${percent}%` }} />
      </span>
      <span>{percent > 0 && percent < 0.1 ? '<0.1' : percent.toFixed(1)}%</span>
    </span>
  );
}

/** A label and its value. One without a value is left out. */
export type Fact = readonly [label: string, value: ReactNode];

export function Facts({ facts }: { facts: readonly Fact[] }): ReactNode {
  return (
    <dl className="facts">
      {facts
        .filter(([, value]) => value != null && value !== false)
        .map(([label, value], row) => (
          <div key={row}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

export interface Stat {
  label: string;
  /** Or a word in its place. */
  figure: Figure | string;
  note: ReactNode;
}

const LONG_FIGURE = 14;

/** Headline figures, always with every digit: long ones get smaller type. */
export function Stats({
  stats,
  write = grouped,
}: {
  stats: readonly Stat[];
  write?: (figure: Figure) => string;
}): ReactNode {
  const written = (figure: Stat['figure']): string => (typeof figure === 'string' ? figure : write(figure));
  const long = stats.some(({ figure }) => written(figure).length > LONG_FIGURE);
  return (
    <dl className={long ? 'stats long' : 'stats'}>
      {stats.map(({ label, figure, note }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd className={Number(figure) < 0 ? 'headline bad' : 'headline'}>{written(figure)}</dd>
          <dd className="hint">{note}</dd>
        </div>
      ))}
    </dl>
  );
}
