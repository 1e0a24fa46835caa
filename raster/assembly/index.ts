export { blendRow } from './blend';
export { execute } from './execute';
export { linearLightTable } from './light';
export { premultiplyRow } from './pixels';
export { clearScratch, setScratch } from './scratch';
