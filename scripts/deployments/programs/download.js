import { render } from 'tulis';
import { TEXT } from './draw.js';

globalThis.drawn = render(TEXT).then(async (picture) => (await picture.encode('png')).length);
