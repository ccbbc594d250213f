import type { ReactNode } from 'react';
import { Bar, BarChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';
import { type Day, dayLabel, monthLabel } from '../format/days';
import { compact, counted } from '../format/figures';
import type { Bucket, Grain } from './buckets';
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

/** Only the bars' heights go through floating point. The tooltip has every digit. */
export default function UsageChart({ series: { grain, buckets } }: { series: Series }): ReactNode {
  const bars = buckets.map(({ key, consumed }) => ({ day: key, credits: Number(consumed) }));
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
        content={({ label }) => <Reading grain={grain} bucket={buckets.find(({ key }) => key === label)} />}
      />
      <Bar dataKey="credits" fill="var(--chart)" radius={[2, 2, 0, 0]} maxBarSize={48} isAnimationActive={false} />
    </BarChart>
  );
}

function Reading({ grain, bucket }: { grain: Grain; bucket: Bucket | undefined }): ReactNode {
  if (!bucket) return null;
  return (
    <div className="reading" role="status">
      <span className="muted">{NAMES[grain](bucket.key)} UTC</span>
      <strong>{counted(bucket.consumed, 'credit')}</strong>
      <span className="muted">{counted(bucket.event_count, 'consumption')}</span>
    </div>
  );
}
