import { drawEverything } from './everything.js';
import { drawWithoutCodecs } from './portable.js';

(process.argv.includes('--alone') ? drawWithoutCodecs : drawEverything)().then((drawn) =>
  console.log(JSON.stringify(drawn)),
);
