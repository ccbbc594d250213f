import { NumberList } from '../../number-list';
import type { Archive } from './archive';
import { columnOf, type SheetRow } from './sheet';

const MERGE = /<(?:\w+:)?mergeCell\s[^<>]*?ref=["']([A-Z]{1,3})(\d+):[A-Z]{1,3}(\d+)["']/g;
/** A tag is shorter than this, so one that two pieces share is whole in the second search. */
const OVERLAP = 200;

/** The cells of a sheet that are merged over several rows. */
export class Merges {
  private readonly tops = new NumberList();
  private readonly bottoms = new NumberList();
  private readonly columns = new NumberList();

  /** They are listed after the rows. Searching the bytes for them costs far less than parsing the sheet twice. */
  static async read(archive: Archive, path: string): Promise<Merges> {
    const merges = new Merges();
    let rest = '';
    for await (const chunk of archive.bytes(path)) {
      const text = rest + chunk.toString('latin1');
      let end = text.length - OVERLAP;
      for (const match of text.includes('mergeCell') ? text.matchAll(MERGE) : []) {
        merges.add(columnOf(match[1] ?? ''), Number(match[2]), Number(match[3]));
        end = Math.max(end, match.index + match[0].length);
      }
      rest = text.slice(Math.max(end, 0));
    }
    return merges;
  }

  /** Gives a function that takes the sheet's rows in order, and tells which cells each has from a row above. */
  follow(): (row: SheetRow) => [column: number, top: SheetRow][] {
    const order = this.tops.indexes().sort((a, b) => this.tops.at(a) - this.tops.at(b));
    const open = new Map<number, { top: SheetRow; bottom: number }>();
    let next = 0;
    return (row) => {
      const inherited: [number, SheetRow][] = [];
      for (const [column, { top, bottom }] of open) {
        if (bottom < row.number) open.delete(column);
        else if (row.cells[column] === undefined) inherited.push([column, top]);
      }
      for (; next < order.length && this.tops.at(order[next] ?? 0) <= row.number; next++) {
        const merge = order[next] ?? 0;
        const column = this.columns.at(merge);
        if (this.tops.at(merge) < row.number || row.cells[column] === undefined) continue;
        open.set(column, { top: row, bottom: this.bottoms.at(merge) });
      }
      return inherited;
    };
  }

  private add(column: number, top: number, bottom: number): void {
    if (bottom <= top) return;
    this.columns.push(column);
    this.tops.push(top);
    this.bottoms.push(bottom);
  }
}
