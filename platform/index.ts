// The builds for the web put ./web/index.js in this one's place.
export { platform } from './node/index.js';
