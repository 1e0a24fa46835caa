// An Open Graph card as a Cloudflare worker: /?title=Hello gives a PNG of 1200 by 630. See docs/deploying.md.
import { render } from 'tulis';

const LONGEST_TITLE = 120;

const asText = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`).replace(/\p{C}/gu, ' ');

const card = (
  title,
  site,
) => `<svg xmlns="http://www.w3.org/2000/svg" width="1200" height="630" font-family="sans-serif">
  <linearGradient id="sky" x2="1" y2="1"><stop stop-color="#1e1b4b"/><stop offset="1" stop-color="#0e7490"/></linearGradient>
  <rect width="1200" height="630" fill="url(#sky)"/>
  <text x="80" y="170" font-size="72" font-weight="bold" fill="white" style="inline-size: 1040px">${asText(title)}</text>
  <text x="80" y="550" font-size="36" fill="#a5f3fc">${asText(site)}</text>
</svg>`;

export default {
  async fetch(request) {
    const { searchParams, hostname } = new URL(request.url);
    const title = (searchParams.get('title') ?? 'Hello').slice(0, LONGEST_TITLE);
    const picture = await render(card(title, hostname), { fonts: { system: false } });
    return new Response(await picture.encode('png'), {
      headers: { 'content-type': 'image/png', 'cache-control': 'public, max-age=86400' },
    });
  },
};
