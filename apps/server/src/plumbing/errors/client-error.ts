import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import { ApiError, invalid } from './api-error';
import { problemDialect, toProblem } from './problem';

/** Answers what Node's HTTP parser gave up on, for which there is no request to route. */
export function answerClientError(cause: { code: string }, socket: Socket): void {
  // Bytes already written may be an answer under way, which a second one would corrupt.
  if (socket.writable && cause.code !== 'ECONNRESET' && socket.writableLength === 0) {
    const error = describe(cause.code);
    const body = JSON.stringify(toProblem(error));
    const head = [
      `HTTP/1.1 ${error.status} ${STATUS_CODES[error.status]}`,
      `Content-Type: ${problemDialect.contentType}`,
      `Content-Length: ${Buffer.byteLength(body)}`,
      'Connection: close',
    ];
    socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
  }
  socket.destroy();
}

function describe(code: string): ApiError {
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT') return new ApiError('request_timeout', 'Send the request again, faster.');
  if (code === 'HPE_HEADER_OVERFLOW') return new ApiError('too_large', 'The URL and headers are too long.');
  return invalid('request', `is not well-formed HTTP (${code})`);
}
