import type { Figures } from './measure';
import type { Comparison } from './turns';

export function whole(value: number): string {
  return Math.round(value).toLocaleString('en-US');
}

export function times(ratio: number): string {
  return `${ratio.toFixed(2)}x`;
}

export function spread({ ratio, lowest, highest }: Comparison): string {
  return `${times(ratio)} (${lowest.toFixed(2)} to ${highest.toFixed(2)})`;
}

export function latency({ p50, p99 }: Figures): string {
  return `p50 ${p50.toFixed(1)} ms, p99 ${p99.toFixed(1)} ms`;
}

export function throughput(figures: Figures): string {
  return `${whole(figures.perSecond)} a second, ${latency(figures)}`;
}

/** Starts a Markdown table, so that the output can go into the docs as it is. */
export function heading(title: string): void {
  console.log(`\n### ${title}\n\n| work | measured | ratio | target | met |\n| --- | --- | --- | --- | --- |`);
}

export function row(work: string, measured: string, ratio = '', target = '', met?: boolean): void {
  console.log(`| ${work} | ${measured} | ${ratio} | ${target} | ${met === undefined ? '' : met ? 'yes' : '**no**'} |`);
}
