import { PassThrough, type Readable } from 'node:stream';
import type { Client, QueryResult } from 'pg';
import { parse } from 'pg-protocol';

/** Where each page's header has its place in the log, and where its free space ends, which is 0 only in a new page. */
const LSN_AT = 0;
const UPPER_AT = 14;
const PAGE_BYTES = 8192;
const NEW_PAGE = Buffer.alloc(PAGE_BYTES);
const TABLE_FILE = /^(\.\/)?(base\/\d+|global)\/\d+(_fsm|_vm)?(\.\d+)?$/;

export interface BaseBackup {
  /** The data directory as a tar stream, with the log that it needs. */
  readonly tar: Readable;
  /** The place in the log at which the backup ends. It rejects, as the stream fails, if the backup is not sound. */
  readonly end: Promise<bigint>;
}

/**
 * Asks PostgreSQL for a backup as pg_basebackup does. PostgreSQL checks the pages' checksums as it sends them. `pg`
 * passes no COPY data on, so that is read from the client's socket.
 */
export function baseBackup(replication: Client, socket: Readable): BaseBackup {
  const tar = new PassThrough();
  let archives = 0;

  // It warns of each damaged page, and of each file that it leaves out.
  replication.on('notice', ({ severity, message }) => severity === 'WARNING' && tar.destroy(new Error(message)));
  void parse(socket, (message) => {
    if (!('chunk' in message && message.chunk instanceof Buffer)) return;
    const { chunk } = message;
    const kind = chunk.toString('latin1', 0, 1);
    if (kind === 'n' && ++archives > 1) tar.destroy(new Error('a tablespace lies outside the data folder'));
    // The parser uses its buffer again.
    if (kind === 'd' && !tar.destroyed && !tar.write(Buffer.from(chunk.subarray(1)))) socket.pause();
  });
  tar.on('drain', () => socket.resume()).on('close', () => socket.resume());

  const end = (async () => {
    const command = `BASE_BACKUP (LABEL 'credit-ledger', CHECKPOINT 'fast', WAL true, WAIT false)`;
    const results = (await replication.query(command)) as unknown as QueryResult<{ recptr?: string }>[];
    const position = results.flatMap(({ rows }) => rows).findLast(({ recptr }) => recptr)?.recptr;
    if (!position) throw new Error('PostgreSQL did not say where its log ends');
    return position.split('/').reduce((lsn, half) => (lsn << 32n) + BigInt(`0x${half}`), 0n);
  })();
  end.then(
    () => tar.end(),
    (error: Error) => tar.destroy(error),
  );
  return { tar, end };
}

/**
 * PostgreSQL takes a page's word that it is new, or was written during the backup, and then skips its checksum. So a
 * page whose header is overwritten passes. This looks for those.
 */
export class PageHeaders {
  private latest = { lsn: 0n, page: '' };
  private damaged: string | undefined;

  watch(path: string, file: { on(event: 'data', listener: (chunk: Buffer) => void): unknown }): void {
    if (!TABLE_FILE.test(path)) return;
    let block = 0;
    let rest: Buffer = Buffer.alloc(0);
    file.on('data', (chunk: Buffer) => {
      for (rest = Buffer.concat([rest, chunk]); rest.length >= PAGE_BYTES; rest = rest.subarray(PAGE_BYTES), block++) {
        const lsn = (BigInt(rest.readUInt32LE(LSN_AT)) << 32n) + BigInt(rest.readUInt32LE(LSN_AT + 4));
        if (lsn > this.latest.lsn) this.latest = { lsn, page: `block ${block} of ${path}` };
        if (rest.readUInt16LE(UPPER_AT) === 0 && !NEW_PAGE.equals(rest.subarray(0, PAGE_BYTES))) {
          this.damaged ??= `block ${block} of ${path}`;
        }
      }
    });
  }

  /** No page can have been written after the backup's end. */
  check(end: bigint): void {
    const page = this.damaged ?? (this.latest.lsn > end ? this.latest.page : undefined);
    if (page) throw new Error(`the header of ${page} is damaged`);
  }
}
