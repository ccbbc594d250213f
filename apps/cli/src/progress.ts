const REDRAW_MS = 100;
const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[2K';

export interface Terminal {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

export interface Progress {
  /** Says how much is done. Cheap enough to call for every row. Without a total, only the count is shown. */
  update(done: number, total?: number): void;
  /** Wipes the bar, to print something else or to finish. A later update draws it again. */
  clear(): void;
}

/** A one-line progress bar. It writes nothing unless the stream is a terminal, so logs and pipes stay clean. */
export function progressBar(label: string, unit: string, terminal: Terminal = process.stderr): Progress {
  const visible = terminal.isTTY === true && process.env.TERM !== 'dumb';
  const startedAt = Date.now();
  let drawnAt: number | undefined;

  return {
    update(done, total) {
      if (!visible) return;
      const now = Date.now();
      if (drawnAt !== undefined && now - drawnAt < REDRAW_MS && done !== total) return;
      drawnAt = now;
      const line = `${label} ${describe(done, total, unit, (now - startedAt) / 1000)}`;
      // A line that wraps cannot be wiped by a carriage return.
      terminal.write(CLEAR_LINE + line.slice(0, (terminal.columns || 80) - 1));
    },
    clear() {
      if (drawnAt !== undefined) terminal.write(CLEAR_LINE);
      drawnAt = undefined;
    },
  };
}

function describe(done: number, total: number | undefined, unit: string, seconds: number): string {
  if (!total) return `${grouped(done)} ${unit}`;
  const share = Math.min(done / total, 1);
  const bar = '█'.repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
  const left = seconds >= 1 && share > 0 && share < 1 ? `, ${duration(seconds / share - seconds)} left` : '';
  return `${bar} ${Math.floor(share * 100)}% ${grouped(done)}/${grouped(total)} ${unit}${left}`;
}

function duration(seconds: number): string {
  return seconds < 90 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`;
}

function grouped(count: number): string {
  return count.toLocaleString('en-US');
}
