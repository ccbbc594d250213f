/** Gives the data of each server-sent event, wherever the text is cut. It keeps no more than one event. */
export class EventSplitter {
  private line = '';
  private data: string[] = [];
  private afterReturn = false;

  constructor(private readonly onData: (data: string) => void) {}

  write(text: string): void {
    if (text === '') return;
    const lines = (this.afterReturn && text.startsWith('\n') ? text.slice(1) : text).split(/\r\n|\r|\n/);
    this.afterReturn = text.endsWith('\r');
    const unfinished = lines.pop() ?? '';
    for (const rest of lines) {
      this.readLine(this.line + rest);
      this.line = '';
    }
    this.line += unfinished;
  }

  /** Some servers leave out the blank line after their last event. */
  end(): void {
    this.afterReturn = false;
    this.write('\n\n');
  }

  private readLine(line: string): void {
    if (line.startsWith('data:')) this.data.push(line.slice(line[5] === ' ' ? 6 : 5));
    else if (line === '' && this.data.length > 0) this.onData(this.data.splice(0).join('\n'));
  }
}
