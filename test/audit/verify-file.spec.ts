import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { Fault, NotUnderstood, verifyFile } from '@app/audit';
import { type Checkpoint, hashOf } from '@app/journal';
import { runCli, scratchDir } from '../support';
import { ADA } from './support/every-event';
import { edited, rewritten, RULE_BREAKS, VICTIM } from './support/forgeries';
import { verifyIndependently } from './support/independent-verifier';
import { asLines, checkpointOf, FROZEN_FILE, frozenEvents, rehashed } from './support/journal';

const EVENTS = frozenEvents();
const TEXT = asLines(EVENTS);
const KEPT = checkpointOf(EVENTS);
const AT_VICTIM = { position: VICTIM.position, account_id: ADA };

/** In pieces of an odd size, which split characters and line ends. */
function verify(content: any[] | string | Buffer, checkpoint?: Checkpoint) {
  const bytes = Buffer.from(Array.isArray(content) ? asLines(content) : (content as string));
  const pieces = [bytes.subarray(0, 1)];
  for (let at = 1; at < bytes.length; at += 333) pieces.push(bytes.subarray(at, at + 333));
  return verifyFile(Readable.from(pieces), { checkpoint });
}

async function expectFault(result: Promise<unknown>, place: object, reason: RegExp) {
  await expect(result).rejects.toThrow(Fault);
  await expect(result).rejects.toMatchObject({ place, reason: expect.stringMatching(reason) });
}

describe('an untouched export', () => {
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');
  const reordered = (event: object) => Object.fromEntries(Object.entries(event).reverse());

  it.each([
    ['as it is', TEXT],
    ['with a byte order mark', `\ufeff${TEXT}`],
    ['with CRLF and blank lines', `\r\n${TEXT.replaceAll('\n', '\r\n \r\n')}`],
    ['with CR alone', TEXT.replaceAll('\n', '\r')],
    ['with no last line end', TEXT.trimEnd()],
    ['as PowerShell saves it', utf16(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`)],
    ['in UTF-16 with no mark', utf16(TEXT)],
    ['in big-endian UTF-16', utf16(`\ufeff${TEXT}`).swap16()],
    [
      'written again with spaces and another key order',
      EVENTS.map((event) => JSON.stringify(reordered(event), null, 1).replaceAll('\n', '')).join('\n'),
    ],
  ])('verifies %s', async (_, content) => {
    expect(await verify(content, KEPT)).toEqual({ events: EVENTS.length, accounts: 3, checkpoint: KEPT });
  });

  it.each([0, 1, 20])('matches a checkpoint kept at position %d', async (position) => {
    expect(await verify(EVENTS, checkpointOf(EVENTS.slice(0, position)))).toMatchObject({ checkpoint: KEPT });
  });

  it.each(['', '\ufeff\r\n \n'])(
    'gets no verdict when it is empty, but against a checkpoint of 0: %j',
    async (text) => {
      const empty = { name: 'NotUnderstood', message: expect.stringContaining('is empty') };
      await expect(verify(text)).rejects.toMatchObject(empty);
      await expect(verify(text, KEPT)).rejects.toMatchObject(empty);
      expect(await verify(text, checkpointOf([]))).toMatchObject({ events: 0, accounts: 0 });
    },
  );

  it('keeps thousands of accounts apart', async () => {
    const [opening, topup] = EVENTS;
    const ids = Array.from({ length: 5000 }, (_, n) => `${n.toString(16).padStart(8, '0')}${ADA.slice(8)}`);
    const events = [opening, topup].flatMap((event) =>
      ids.map((id) => JSON.parse(JSON.stringify(event).replaceAll(ADA, id).replace('"ada"', 'null'))),
    );
    expect(await verifyFile(Readable.from([Buffer.from(asLines(rehashed(events)))]))).toMatchObject({
      events: 10_000,
      accounts: 5000,
    });
  });
});

describe('a tampered export', () => {
  const without = (position: number) => EVENTS.filter((event) => event.position !== position);
  const swapped = (a: number, b: number) => EVENTS.with(a - 1, EVENTS[b - 1]).with(b - 1, EVENTS[a - 1]);
  const renumbered = (events: any[]) => events.map((event, index) => ({ ...event, position: index + 1 }));

  it('shows an edited amount', () =>
    expectFault(verify(edited(({ data }) => (data.delta = -25))), AT_VICTIM, /altered/));

  it('shows an edit to any one event', async () => {
    for (const { position, account_id } of EVENTS) {
      await expectFault(
        verify(edited(({ data }) => (data.actor = 'x'), position)),
        { position, account_id },
        /altered/,
      );
    }
  });

  it('shows a field that was added', () =>
    expectFault(verify(edited((event) => (event.note = 'x'))), AT_VICTIM, /altered/));

  it('shows an edit with its own hash recomputed, at the next event of the account', async () => {
    const events = edited((event) => {
      event.data.model = 'small';
      const { position, hash, ...content } = event;
      event.hash = hashOf(content);
    });
    await expectFault(verify(events), { ...AT_VICTIM, position: VICTIM.position + 1 }, /chain is broken/);
  });

  it('shows a key given twice, of which only the last is hashed', () =>
    expectFault(
      verify(TEXT.replace('"delta":-250', '"delta":-25,"delta":-250')),
      { position: VICTIM.position },
      /key twice/,
    ));

  it.each([
    ['spelled with an escape', '"d\\u0065lta":-25,"delta":-250'],
    ['among escaped quotes', '"x":"\\\\","x":"\\"\\"\\\\","delta":-250'],
  ])('shows a key given twice, %s', (_, fields) =>
    expectFault(verify(TEXT.replace('"delta":-250', fields)), { position: VICTIM.position }, /key twice/),
  );

  it('names a line that is nested too deep to hash', () =>
    expectFault(
      verify(TEXT.replace('"delta":-250', `"x":${'['.repeat(5000)}${']'.repeat(5000)},"delta":-250`)),
      { position: VICTIM.position },
      /nested more than 100 deep/,
    ));

  it('counts a CRLF as one line end, also where it arrives in two parts', () => {
    const parts = `${TEXT}{`.replaceAll('\n', '\r\n').split(/(?<=\r)/);
    const result = verifyFile(Readable.from(parts.map((part) => Buffer.from(part))));
    return expectFault(result, { position: EVENTS.length + 1 }, new RegExp(`^line ${EVENTS.length + 1} `));
  });

  it('shows a removed event, and whose it was', () =>
    expectFault(verify(without(VICTIM.position)), AT_VICTIM, /missing/));

  it('shows a removed event when the positions were closed up', () =>
    expectFault(verify(renumbered(without(VICTIM.position))), AT_VICTIM, /version 6 where 5 is due/));

  it('shows a repeated event', () =>
    expectFault(verify(EVENTS.toSpliced(VICTIM.position, 0, VICTIM)), { position: VICTIM.position + 1 }, /repeated/));

  it('shows swapped lines', () =>
    expectFault(verify(swapped(VICTIM.position, 20)), AT_VICTIM, /out of order: it stands on line 20/));

  it("shows an account's events swapped along with their positions", () =>
    expectFault(verify(renumbered(swapped(VICTIM.position, VICTIM.position + 1))), AT_VICTIM, /reordered/));

  it("shows two accounts' events swapped, against a kept checkpoint", async () => {
    const events = renumbered(swapped(2, 3));
    await expect(verify(events)).resolves.toMatchObject({ events: EVENTS.length });
    await expectFault(verify(events, KEPT), { position: KEPT.position }, /not the checkpoint's/);
  });

  it('shows a cut tail, against a kept checkpoint', async () => {
    await expect(verify(EVENTS.slice(0, 20))).resolves.toMatchObject({ events: 20 });
    await expectFault(verify(EVENTS.slice(0, 20), KEPT), { position: 21 }, /tail was cut/);
  });

  it('shows a last line that was cut short', () =>
    expectFault(verify(TEXT.slice(0, -30)), { position: EVENTS.length }, /cut short/));

  it('shows a history with every hash recomputed, against a checkpoint kept after the edit', async () => {
    const before = checkpointOf(EVENTS.slice(0, VICTIM.position - 1));
    await expect(verify(rewritten(), before)).resolves.toMatchObject({ events: EVENTS.length });
    await expectFault(verify(rewritten(), KEPT), { position: KEPT.position }, /rewritten/);
  });

  it.each(RULE_BREAKS)('shows %s, whatever the hashes', async (_, edit, reason) => {
    const events = rehashed(edited(edit));
    await expectFault(verify(events), AT_VICTIM, reason);
    expect(() => verifyIndependently(asLines(events))).toThrow(new Error(`Fault at position ${VICTIM.position}`));
  });

  it.each([null, 5, 'text', [], {}])('names the event whose data is %j', (data) =>
    expectFault(verify(rehashed(edited((event) => (event.data = data)))), AT_VICTIM, /not an object|schema/),
  );
});

describe('another kind of file', () => {
  it.each([
    ['a spreadsheet', 'position,id\r\n1,a\r\n'],
    ['a saved page of the journal', JSON.stringify({ data: EVENTS })],
    ['bytes that are no text', Buffer.from([0x1f, 0x8b, 8, 0, 255, 254])],
    ["a later release's export", rehashed(edited(({ data }) => (data.schema = 999)))],
  ])('is not understood: %s', (_, content) => expect(verify(content)).rejects.toThrow(NotUnderstood));

  it("is told apart when it is one account's export", () =>
    expect(verify(EVENTS.filter((event) => event.account_id === ADA))).rejects.toThrow(/--account/));
});

describe('credit-ledger verify FILE', () => {
  const kept = `${KEPT.position}:${KEPT.digest}`;

  it('needs no server or database, and prints the checkpoint to keep', async () => {
    const result = await runCli(['verify', FROZEN_FILE, '--checkpoint', kept.toUpperCase()], {
      env: { DATABASE_URL: 'not a URL' },
    });
    expect(result).toEqual({ code: 0, stderr: '', stdout: expect.stringContaining(`Checkpoint: ${kept}\n`) });
  });

  it('exits 1 with one line that has the position, the account and the cause', async () => {
    const result = await runCli(['verify', '-'], { stdin: asLines(edited(({ data }) => (data.delta = -25))) });
    const line = `credit-ledger: Fault: position ${VICTIM.position}, account ${ADA}: its hash does not match its content, so the event was altered.\n`;
    expect(result).toEqual({ code: 1, stdout: '', stderr: line });
  });

  it.each([
    [['absent.jsonl'], /no such file/],
    [['entries.csv'], /not the journal/],
    [[FROZEN_FILE, '--checkpoint', '12:abc'], /POSITION:DIGEST/],
  ])('exits 2 when it cannot tell: %#', async (args, message) => {
    const cwd = scratchDir();
    writeFileSync(join(cwd, 'entries.csv'), 'position,id\n');
    expect(await runCli(['verify', ...args], { cwd })).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});
