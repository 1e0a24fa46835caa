import type { Limit } from '../protocol.js';
import { send } from './connection.js';
import { byId } from './dom.js';

const DEFAULT_SECONDS = 10;

const play = byId('play');
const scrubber = byId<HTMLInputElement>('scrubber');
const limit = byId<HTMLSelectElement>('limit');
let duration = DEFAULT_SECONDS;
let isScrubbing = false;

export function setUpTransport(seconds: number, chosen: Limit): void {
  duration = seconds || DEFAULT_SECONDS;
  scrubber.max = String(duration);
  byId('span').textContent = `${Number(duration.toFixed(2))} s`;
  limit.value = chosen.kind === 'none' ? 'none' : `${chosen.kind} ${chosen.value}`;
}

export function showClock(seconds: number, playing: boolean): void {
  play.classList.toggle('playing', playing);
  play.ariaLabel = playing ? 'Pause' : 'Play';
  byId('time').textContent = `${seconds.toFixed(2)} s`;
  if (isScrubbing) return;
  // The scrubber spans one round of the animation.
  const roundStart = Math.max(0, Math.ceil(seconds / duration) - 1) * duration;
  scrubber.valueAsNumber = seconds - roundStart;
  fillTrack();
}

function fillTrack(): void {
  scrubber.style.setProperty('--done', `${(scrubber.valueAsNumber / duration) * 100}%`);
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
