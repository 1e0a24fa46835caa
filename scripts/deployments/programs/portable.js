import * as tulis from 'tulis';
import * as slider from 'tulis/slider';
import { draw, drawPhoto } from './draw.js';
import files from './files.js';

export const drawWithoutCodecs = () => draw(tulis, slider, files);
export const drawPortable = async () => ({ ...(await drawWithoutCodecs()), ...(await drawPhoto(tulis, files)) });
