import type { Notice } from '../protocol.js';
import { lookAt, sendViewport, showZoom } from './camera.js';
import { connect, send } from './connection.js';
import { byId } from './dom.js';
import { setCursor, takeUnclaimed } from './input.js';
import { savePicture, showInspection } from './inspector.js';
import { hideToast, showLink, showProblems, showToast } from './messages.js';
import { recordFrame } from './meter.js';
import { drawFrame } from './screen.js';
import { showClock, showLimit } from './transport.js';

function take(notice: Notice): void {
  if (notice.type === 'document') {
    byId('name').textContent = notice.name;
    document.title = `${notice.name} · Tulis`;
    lookAt(notice.name);
    showLimit(notice.limit);
  } else if (notice.type === 'clock') showClock(notice, notice.playing);
  else if (notice.type === 'problems') showProblems(notice.error, notice.warnings);
  else if (notice.type === 'cursor') setCursor(notice.cursor);
  else if (notice.type === 'tooltip') byId('picture').title = notice.text ?? '';
  else if (notice.type === 'unclaimed') takeUnclaimed(notice.input);
  else if (notice.type === 'inspection') showInspection(notice.inspection);
  else if (notice.type === 'picture') savePicture(notice.name, notice.base64);
  else showLink(notice.href);
}

function setOnline(isOnline: boolean): void {
  document.body.classList.toggle('offline', !isOnline);
  for (const controls of document.querySelectorAll('fieldset')) controls.disabled = !isOnline;
}

connect({
  onOpen() {
    setOnline(true);
    hideToast();
    sendViewport();
  },
  onMessage(data) {
    if (typeof data === 'string') return take(JSON.parse(data));
    const header = drawFrame(data);
    showZoom(header);
    recordFrame(header.milliseconds);
    requestAnimationFrame(() => send({ type: 'shown' }));
  },
  onClose(isReplaced) {
    setOnline(false);
    showToast(
      isReplaced
        ? 'Another tab has this view now. Reload to take it back.'
        : 'The viewer has stopped. This page connects again when it is back.',
    );
  },
});
