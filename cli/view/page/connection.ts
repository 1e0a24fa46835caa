import type { Command } from '../protocol.js';

export const socket = new WebSocket(`ws://${location.host}/view`);
socket.binaryType = 'arraybuffer';

export function send(command: Command): void {
  if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(command));
}
