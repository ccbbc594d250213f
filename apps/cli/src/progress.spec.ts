import { progressBar } from './progress';

function screen(isTTY: boolean, columns = 100) {
  const written: string[] = [];
  return { isTTY, columns, written, write: (text: string) => written.push(text.replace('\r\x1b[2K', '')) };
}

beforeEach(() => {
  jest.useFakeTimers();
  jest.replaceProperty(process, 'env', { TERM: 'xterm' });
});
afterEach(() => {
  jest.useRealTimers();
  jest.restoreAllMocks();
});

it('shows the share done and the time left, and wipes itself', () => {
  const terminal = screen(true);
  const bar = progressBar('Importing', 'rows', terminal);
  jest.advanceTimersByTime(2000);
  bar.update(1000, 4000);
  bar.clear();
  expect(terminal.written).toEqual(['Importing ██████░░░░░░░░░░░░░░░░░░ 25% 1,000/4,000 rows, 6 s left', '']);
});

it('counts when there is no total, at most ten times a second', () => {
  const terminal = screen(true);
  const bar = progressBar('Checking', 'rows', terminal);
  for (let done = 1; done <= 250; done++) {
    bar.update(done);
    jest.advanceTimersByTime(1);
  }
  expect(terminal.written).toEqual(['Checking 1 rows', 'Checking 101 rows', 'Checking 201 rows']);
});

it('never wraps in a narrow window', () => {
  const terminal = screen(true, 20);
  progressBar('Importing', 'rows', terminal).update(1, 2);
  expect(terminal.written[0]).toHaveLength(19);
});

it('writes nothing to a pipe', () => {
  const terminal = screen(false);
  const bar = progressBar('Importing', 'rows', terminal);
  bar.update(1, 1);
  bar.clear();
  expect(terminal.written).toEqual([]);
});
