import { parentPort, Worker } from 'node:worker_threads';

/**
 * A second thread that can only vouch: it answers that all is well, or else it gives no answer. Then the caller does the
 * work itself, so a fault is found and worded by one code, and a thread that fails costs nothing but time.
 */
export class Thread<Question, Answer> {
  private readonly worker: Worker;
  private readonly waiting: ((answer?: Answer) => void)[] = [];
  private ended = false;

  /** `file` is a built module that calls `answerWith`. */
  constructor(file: string) {
    this.worker = new Worker(file)
      .on('message', (answer?: Answer) => this.waiting.shift()?.(answer))
      .on('error', () => undefined)
      .on('exit', () => {
        this.ended = true;
        for (const giveUp of this.waiting.splice(0)) giveUp();
      });
  }

  ask(question: Question): Promise<Answer | undefined> {
    if (this.ended) return Promise.resolve(undefined);
    this.worker.postMessage(question);
    return new Promise((answer) => this.waiting.push(answer));
  }

  async end(): Promise<void> {
    await this.worker.terminate();
  }
}

/** Answers a `Thread`'s questions in their order. */
export function answerWith<Question, Answer>(answer: (question: Question) => Answer | Promise<Answer>): void {
  let last = Promise.resolve();
  parentPort?.on('message', (question: Question) => {
    const given = last.then(() => answer(question)).catch(() => undefined);
    last = given.then((value) => parentPort?.postMessage(value));
  });
}
