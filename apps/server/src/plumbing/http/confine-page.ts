import type { onRequestHookHandler } from 'fastify';

const HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    "script-src 'self'",
    // Swagger UI needs inline styles and images. The console's page replaces this policy with one that has neither.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'x-frame-options': 'DENY',
  'cross-origin-opener-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
};

/** Keys are typed into the pages that this server has, so no other site may frame them, and they talk to no other. */
export const confinePage: onRequestHookHandler = (_request, reply, done) => {
  reply.headers(HEADERS);
  done();
};
