import { type Notice, REPLACED } from '../protocol.js';
import { sendViewport, showZoom } from './camera.js';
import { send, socket } from './connection.js';
import { byId } from './dom.js';
import { setCursor } from './input.js';
import { showLink, showProblems, showToast } from './messages.js';
import { recordFrames } from './meter.js';
import { drawFrame } from './screen.js';
import { setUpTransport, showClock } from './transport.js';

function take(notice: Notice): void {
  if (notice.type === 'document') {
    byId('name').textContent = notice.name;
    document.title = `${notice.name} · Tulis`;
    setUpTransport(notice.duration, notice.limit);
  } else if (notice.type === 'clock') showClock(notice.seconds, notice.playing);
  else if (notice.type === 'problems') showProblems(notice.error, notice.warnings);
  else if (notice.type === 'cursor') setCursor(notice.cursor);
  else if (notice.type === 'tooltip') byId('picture').title = notice.text ?? '';
  else showLink(notice.href);
}

socket.onopen = sendViewport;
socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
  if (typeof data === 'string') return take(JSON.parse(data));
  const header = drawFrame(data);
  showZoom(header);
  recordFrames(header.milliseconds);
  requestAnimationFrame(() => send({ type: 'shown' }));
};
socket.onclose = ({ code }) => {
  document.body.classList.add('offline');
  showToast(code === REPLACED ? 'Another tab has this view now. Reload to take it back.' : 'The viewer has stopped.');
};
