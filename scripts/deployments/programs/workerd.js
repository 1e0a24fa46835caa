import { digest } from './draw.js';
import card from './og-worker.js';
import { drawWithoutCodecs } from './portable.js';

export default {
  async test() {
    const response = await card.fetch(new Request('https://example.test/?title=Fish+%26+<chips>'));
    const drawn = { ...(await drawWithoutCodecs()), card: await digest(await response.arrayBuffer()) };
    console.log(`drawn: ${JSON.stringify(drawn)}`);
  },
};
