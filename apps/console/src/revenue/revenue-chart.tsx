import type { ReactNode } from 'react';
import { Bar, CartesianGrid, ComposedChart, Legend, Line, Tooltip, XAxis, YAxis } from 'recharts';
import type { RevenueRow } from '../api/api';
import { monthLabel } from '../format/days';
import { compact } from '../format/figures';
import { majorUnits, moneyLabel } from '../format/money';
import { type FigureName, FIGURES, type RollForward } from './roll-forward';

const BARS = [
  { name: 'paid', fill: 'var(--chart)' },
  { name: 'earned', fill: 'var(--good)' },
  { name: 'expired', fill: 'var(--muted)' },
  { name: 'reversed', fill: 'var(--bad)' },
] as const;
const DRAWN: FigureName[] = [...BARS.map(({ name }) => name), 'closing'];
const TICK = { fill: 'var(--muted)', fontSize: 12 };

function height(name: FigureName): (month: RevenueRow) => number {
  return (month) => Number(majorUnits({ amount: month[name], currency: month.currency }));
}

/** Only the heights go through floating point. The tooltip has every digit. */
export default function RevenueChart({ of: { currency, months } }: { of: RollForward }): ReactNode {
  return (
    <ComposedChart
      responsive
      width="100%"
      height="100%"
      data={months}
      margin={{ top: 8, right: 12, bottom: 0, left: 0 }}
      aria-label={`Revenue by month, in ${currency}. The arrow keys move between months.`}
    >
      <CartesianGrid vertical={false} stroke="var(--line)" />
      <XAxis dataKey="key" tickFormatter={monthLabel} tick={TICK} tickLine={false} stroke="var(--line-strong)" />
      <YAxis tickFormatter={compact} tick={TICK} tickLine={false} axisLine={false} width={54} />
      <Tooltip
        cursor={{ stroke: 'var(--line-strong)' }}
        isAnimationActive={false}
        content={({ label }) => <Reading month={months.find(({ key }) => key === label)} />}
      />
      <Legend iconSize={10} itemSorter={null} formatter={(label: string) => <span className="hint">{label}</span>} />
      {BARS.map(({ name, fill }) => (
        <Bar
          key={name}
          name={FIGURES[name]}
          dataKey={height(name)}
          fill={fill}
          radius={[2, 2, 0, 0]}
          maxBarSize={48}
          isAnimationActive={false}
        />
      ))}
      <Line name={FIGURES.closing} dataKey={height('closing')} stroke="var(--text)" isAnimationActive={false} />
    </ComposedChart>
  );
}

function Reading({ month }: { month: RevenueRow | undefined }): ReactNode {
  if (!month) return null;
  return (
    <div className="reading" role="status">
      <span className="muted">{monthLabel(month.key)}</span>
      {DRAWN.map((name) => (
        <span key={name}>
          {FIGURES[name]} <strong>{moneyLabel({ amount: month[name], currency: month.currency })}</strong>
        </span>
      ))}
    </div>
  );
}
