import type { Limit, Progress } from '../protocol.js';
import { send } from './connection.js';
import { byId } from './dom.js';

const play = byId('play');
const scrubber = byId<HTMLInputElement>('scrubber');
const limit = byId<HTMLSelectElement>('limit');
let isScrubbing = false;

export function showLimit(chosen: Limit): void {
  limit.value = chosen.kind === 'none' ? 'none' : `${chosen.kind} ${chosen.value}`;
}

export function showClock({ position, span }: Progress, playing: boolean): void {
  play.classList.toggle('playing', playing);
  play.ariaLabel = playing ? 'Pause' : 'Play';
  byId('time').textContent = `${position.toFixed(2)} s`;
  if (isScrubbing) return;
  byId('span').textContent = span > 0 ? `${Number(span.toFixed(2))} s` : 'still';
  Object.assign(scrubber, { max: String(span), disabled: span === 0, valueAsNumber: position });
  fillTrack();
}

function fillTrack(): void {
  scrubber.style.setProperty('--done', `${(scrubber.valueAsNumber / Number(scrubber.max) || 0) * 100}%`);
}

play.onclick = () => send({ type: play.classList.contains('playing') ? 'pause' : 'play' });
scrubber.oninput = () => {
  isScrubbing = true;
  fillTrack();
  send({ type: 'pause' });
  send({ type: 'seek', seconds: scrubber.valueAsNumber });
};
scrubber.onchange = scrubber.onblur = () => {
  isScrubbing = false;
};
limit.onchange = () => {
  const [kind, value] = limit.value.split(' ');
  send({ type: 'limit', limit: kind === 'fps' || kind === 'cpu' ? { kind, value: Number(value) } : { kind: 'none' } });
};
