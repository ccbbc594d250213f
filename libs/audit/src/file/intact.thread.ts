// Vouches that some lines are events, each with no key twice and with the hash of its content.
import { isIntact } from '../journal/check-event';
import { answerWith } from '../thread';
import { parseEvent } from './parse-line';

answerWith((lines: readonly string[]) =>
  lines.every((line) => {
    const event = parseEvent(line);
    return typeof event !== 'string' && isIntact(event);
  }),
);
