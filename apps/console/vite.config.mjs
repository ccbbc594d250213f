import { join } from 'node:path';
import { defineConfig } from 'vite';

export default defineConfig({
  base: '/console/',
  resolve: { alias: [{ find: /^@app\/(\w+)$/, replacement: join(import.meta.dirname, '../../libs/$1/src/index.ts') }] },
  server: { proxy: { '/v1': process.env.LEDGER_URL ?? 'http://127.0.0.1:3000' } },
  build: {
    outDir: '../../dist/console',
    emptyOutDir: true,
    // The content security policy allows no data: URL.
    assetsInlineLimit: 0,
    license: { fileName: 'licenses.md' },
    reportCompressedSize: false,
    // "use client" in a library means something only to server rendering.
    rolldownOptions: { onLog: (level, log, report) => log.code === 'MODULE_LEVEL_DIRECTIVE' || report(level, log) },
  },
});
