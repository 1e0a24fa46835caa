import { type Command, REPLACED } from '../protocol.js';

const RETRY_MILLISECONDS = 500;

export interface ConnectionListener {
  onOpen(): void;
  onMessage(data: string | ArrayBuffer): void;
  onClose(isReplaced: boolean): void;
}

let socket: WebSocket | undefined;

/** Connects, and again whenever the server has gone. Two tabs would take turns for ever, so a replaced one gives up. */
export function connect(listener: ConnectionListener): void {
  socket = new WebSocket(`ws://${location.host}/view`);
  socket.binaryType = 'arraybuffer';
  socket.onopen = () => listener.onOpen();
  socket.onmessage = ({ data }) => listener.onMessage(data);
  socket.onclose = ({ code }) => {
    listener.onClose(code === REPLACED);
    if (code !== REPLACED) setTimeout(connect, RETRY_MILLISECONDS, listener);
  };
}

export function send(command: Command): void {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(command));
}
