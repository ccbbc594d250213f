import type { FastifyReply } from 'fastify';
import type { Socket } from 'node:net';

/** One listener for each connection, however many requests it has sent ahead. */
const pending = new WeakMap<Socket, Set<() => void>>();

/** Calls back once, when the answer has left or its connection is lost. That may be at once. */
export function whenAnswered(reply: FastifyReply, callback: () => void): void {
  const { socket } = reply.request.raw;
  if (socket.destroyed || reply.raw.destroyed) return callback();

  // An answer that waits behind another on its connection is not told when the connection is lost.
  const ofSocket = pending.get(socket) ?? watch(socket);
  const finish = (): void => {
    if (ofSocket.delete(finish)) callback();
  };
  ofSocket.add(finish);
  reply.raw.once('close', finish);
}

function watch(socket: Socket): Set<() => void> {
  const callbacks = new Set<() => void>();
  pending.set(socket, callbacks);
  socket.once('close', () => callbacks.forEach((finish) => finish()));
  return callbacks;
}
