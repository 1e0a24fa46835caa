import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import { REPLACED } from './protocol.js';
import type { Session } from './session.js';

/** All that is served. No path of a request ever reaches the file system. */
const FILES = new Map([
  ['/', { name: 'index.html', type: 'text/html' }],
  ['/page.js', { name: 'page.js', type: 'text/javascript' }],
  ['/style.css', { name: 'style.css', type: 'text/css' }],
]);

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cache-Control': 'no-store',
};

const MOST_COMMAND_BYTES = 4096;

/** Serves a session on the loopback address. Gives its URL. */
export async function serve(session: Session, port: number): Promise<string> {
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MOST_COMMAND_BYTES });
  let current: WebSocket | undefined;
  const connect = (socket: WebSocket): void => {
    current?.close(REPLACED);
    current = socket;
    socket.on('message', (data) => socket === current && session.obey(String(data)));
    socket.on('close', () => socket === current && session.show(undefined));
    socket.on('error', () => socket.terminate());
    session.show(socket);
  };
  const server = createServer((request, response) => {
    respond(request, response).catch(() => refuse(response, 500, "The viewer's page is missing; build Tulis again"));
  });
  server.on('upgrade', (request, socket, head) => {
    if (request.url === '/view' && request.headers.origin !== undefined && isFromOwnPage(request)) {
      sockets.handleUpgrade(request, socket, head, connect);
    } else {
      socket.on('error', () => socket.destroy()).end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
    }
  });
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((cause: NodeJS.ErrnoException) => {
    throw new Error(`Cannot use port ${port}: ${cause.code === 'EADDRINUSE' ? 'it is taken' : cause.message}`);
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

/** `Host` keeps out a site whose name was made to resolve to this machine, and `Origin` every other site. */
function isFromOwnPage({ headers: { host, origin }, socket }: IncomingMessage): boolean {
  const port = socket.localPort === 80 ? '' : `:${socket.localPort}`;
  const isOwnHost = host === `127.0.0.1${port}` || host === `localhost${port}`;
  return isOwnHost && (origin === undefined || origin === `http://${host}`);
}

async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const file = FILES.get(request.url?.split('?')[0] ?? '');
  if (!isFromOwnPage(request)) return refuse(response, 403, 'Forbidden');
  if (!file) return refuse(response, 404, 'Not found');
  if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(response, 405, 'Method not allowed');
  const body = await readFile(new URL(`viewer/${file.name}`, import.meta.url));
  response.writeHead(200, { ...HEADERS, 'Content-Type': `${file.type}; charset=utf-8` }).end(body);
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': 'text/plain' }).end(`${reason}\n`);
}
