import type { ReactNode } from 'react';
import { Bar, BarChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';
import { type Day, dayLabel, monthLabel } from '../format/days';
import { compact, counted, grouped } from '../format/figures';
import { Text } from '../ui/values';
import type { Grain } from './buckets';
import { DETAILS, detailsOf, sizeOf, written } from './details';
import type { Series } from './series';

const NAMES: Record<Grain, (key: Day) => string> = {
  day: dayLabel,
  week: (key) => `Week of ${dayLabel(key)}`,
  month: monthLabel,
};
const TICKS: Record<Grain, (key: Day) => string> = {
  day: (key) => dayLabel(key).slice(0, -5),
  week: dayLabel,
  month: monthLabel,
};
const TICK = { fill: 'var(--muted)', fontSize: 12 };
const BAR = { stackId: 'usage', maxBarSize: 48, isAnimationActive: false };

/** Only the bars' heights go through floating point. The tooltip has every digit. */
export default function UsageChart({ series }: { series: Series }): ReactNode {
  const { grain, buckets, parts } = series;
  const sizes = parts.map((part) => new Map(part.buckets.map((bucket) => [bucket.key, sizeOf(bucket)])));
  const bars = buckets.map((bucket) => {
    const heights = sizes.map((size) => size.get(bucket.key) ?? 0);
    const rest = heights.reduce((left, height) => left - height, sizeOf(bucket));
    return { day: bucket.key, heights, rest: Math.max(rest, 0) };
  });
  return (
    <BarChart
      responsive
      width="100%"
      height="100%"
      data={bars}
      barCategoryGap="16%"
      margin={{ top: 8, right: 12, bottom: 0, left: 0 }}
      aria-label={`Credits consumed by ${grain}. The arrow keys move between bars.`}
    >
      <CartesianGrid vertical={false} stroke="var(--line)" />
      <XAxis
        dataKey="day"
        tickFormatter={TICKS[grain]}
        tick={TICK}
        tickLine={false}
        stroke="var(--line-strong)"
        minTickGap={32}
        interval="equidistantPreserveStart"
      />
      <YAxis tickFormatter={compact} tick={TICK} tickLine={false} axisLine={false} allowDecimals={false} width={54} />
      <Tooltip
        cursor={{ fill: 'var(--hover)' }}
        isAnimationActive={false}
        content={({ label }) => <Reading series={series} day={label} />}
      />
      {parts.map((_, place) => (
        <Bar key={place} dataKey={`heights.${place}`} fill={`var(--part-${place})`} {...BAR} />
      ))}
      <Bar
        dataKey="rest"
        fill={parts.length > 0 ? 'var(--line-strong)' : 'var(--chart)'}
        radius={[2, 2, 0, 0]}
        {...BAR}
      />
    </BarChart>
  );
}

function Reading({ series: { grain, buckets, parts }, day }: { series: Series; day: unknown }): ReactNode {
  const bucket = buckets.find(({ key }) => key === day);
  if (!bucket) return null;
  return (
    <div className="reading" role="status">
      <span className="muted">{NAMES[grain](bucket.key)} UTC</span>
      <strong>{counted(bucket.consumed, 'credit')}</strong>
      <span className="muted">{counted(bucket.event_count, 'consumption')}</span>
      {detailsOf(bucket).map((name) => (
        <span key={name} className="muted">
          {DETAILS[name]} {written(bucket, name)}
        </span>
      ))}
      {parts.map((part) => {
        const own = part.buckets.find(({ key }) => key === day);
        return (
          own && (
            <span key={part.key} className="clipped">
              {written(own, 'cost') ?? grouped(own.consumed)} <Text of={part.key} />
            </span>
          )
        );
      })}
    </div>
  );
}
