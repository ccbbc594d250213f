import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { postgresMajor } from './binaries';
import { durability } from './postmaster';

it("writes commits through the drive's cache on macOS, in a way that Linux would refuse", () => {
  expect(durability('darwin')).toMatchObject({ fsync: 'on', wal_sync_method: 'fsync_writethrough' });
  expect(durability('linux')).not.toHaveProperty('wal_sync_method');
});

it.each([
  ['its loader', '#!/no/such/loader\n', /needs glibc.*Set DATABASE_URL/],
  ['a library', '#!/bin/sh\necho "libz.so.1: not found" >&2; exit 127\n', /libz.so.1: not found.*Set DATABASE_URL/],
])('says to set DATABASE_URL where the system lacks %s', (_what, program, message) => {
  const bin = mkdtempSync(join(tmpdir(), 'credit-ledger-'));
  writeFileSync(join(bin, 'postgres'), program, { mode: 0o755 });
  try {
    expect(() => postgresMajor(bin)).toThrow(message);
  } finally {
    rmSync(bin, { recursive: true });
  }
});
