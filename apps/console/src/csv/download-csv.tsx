import { Download } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useActorNames } from '../audit/actor';
import { counted, grouped } from '../format/figures';
import { Dialog } from '../ui/dialog';
import { messageOf, Notice } from '../ui/states';
import { useToast } from '../ui/toasts';
import { collect, type FetchPage } from './collect';
import type { Cell } from './to-csv';

/** Without it, Excel reads UTF-8 as a local code page. */
const BYTE_ORDER_MARK = '\uFEFF';
const KEEP_BLOB_MS = 60_000;

interface DownloadProps<Row> {
  /** Without `.csv`. */
  file: string;
  columns: Record<string, (row: Row) => Cell>;
  fetchPage: FetchPage<Row>;
  /** Adds a last column, with the name of the key that has this id. */
  actorOf?: (row: Row) => string;
  /** How to get the rows that did not fit, given the last that did. */
  rest?: (last: Row) => string;
}

export function DownloadCsv<Row>({ file, columns, fetchPage, actorOf, rest }: DownloadProps<Row>): ReactNode {
  const toast = useToast();
  const namesOf = useActorNames();
  const running = useRef<AbortController>(undefined);
  const [progress, setProgress] = useState<number>();
  const [shortfall, setShortfall] = useState<{ title: string; why: string }>();
  useEffect(() => () => running.current?.abort(), []);

  async function download(): Promise<void> {
    const { signal } = (running.current = new AbortController());
    setProgress(0);
    try {
      const { toCsv } = await import('./to-csv');
      const parts = [BYTE_ORDER_MARK, toCsv([[...Object.keys(columns), ...(actorOf ? ['actor_name'] : [])]])];
      let last: Row | undefined;
      const { count, complete } = await collect(fetchPage, signal, async (rows, soFar) => {
        const names = await namesOf(actorOf ? rows.map(actorOf) : []);
        const cells = [...Object.values(columns), ...(actorOf ? [(row: Row) => names.get(actorOf(row))] : [])];
        parts.push(toCsv(rows.map((row) => cells.map((cell) => cell(row)))));
        last = rows.at(-1);
        setProgress(soFar);
      });
      save(complete ? `${file}.csv` : `${file}-incomplete-first-${count}-rows.csv`, parts);
      if (complete) return toast(`Downloaded ${counted(count, 'row')}, with none left out.`);
      const why = `It holds only the first ${grouped(count)} rows. ${(last && rest?.(last)) ?? 'Narrow the filters for the rest.'}`;
      setShortfall({ title: 'The file is incomplete', why });
    } catch (error) {
      if (!signal.aborted) setShortfall({ title: 'No file was saved', why: messageOf(error) });
    } finally {
      running.current = undefined;
      setProgress(undefined);
    }
  }

  return (
    <>
      <button
        className="button"
        onClick={({ detail }) => detail > 1 || (running.current ? running.current.abort() : void download())}
      >
        <Download />
        {progress === undefined ? 'Download CSV' : `Cancel (${counted(progress, 'row')})`}
      </button>
      {shortfall && (
        <Dialog title={shortfall.title} onClose={() => setShortfall(undefined)}>
          <div className="step">
            <Notice tone="warn">{shortfall.why}</Notice>
            <div className="dialog-buttons">
              <button className="button" onClick={() => setShortfall(undefined)}>
                Close
              </button>
            </div>
          </div>
        </Dialog>
      )}
    </>
  );
}

function save(name: string, parts: string[]): void {
  const href = URL.createObjectURL(new Blob(parts, { type: 'text/csv;charset=utf-8' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_BLOB_MS);
}
