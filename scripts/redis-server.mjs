// A Redis of one's own on loopback, for the tests and the benchmark.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** It keeps nothing on disk, so `stop` and then `start` is a restart that loses everything. */
export async function startRedis(...settings) {
  const port = await freePort();
  let server;
  const start = async () => {
    const flags = ['--bind', '127.0.0.1', '--port', String(port), '--save', '', ...settings];
    server = spawn('redis-server', flags, { stdio: ['ignore', 'pipe', 'inherit'] });
    await new Promise((resolve, reject) => {
      let log = '';
      server.stdout.on('data', (text) => {
        log += text;
        if (log.includes('Ready to accept connections')) resolve();
      });
      server.on('error', reject).on('exit', () => reject(new Error(`redis-server did not start: ${log}`)));
    });
  };
  const stop = async () => {
    if (server.kill('SIGKILL')) await once(server, 'exit');
  };
  await start();
  return { url: `redis://127.0.0.1:${port}`, start, stop };
}
