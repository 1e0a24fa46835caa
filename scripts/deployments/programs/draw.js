// What every host must draw alike. It takes the package as an argument, so that the tests can give it any build.

export const svg = (content) =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:w="urn:tulis:widgets" width="240" height="90">${content}</svg>`;

export const TEXT = svg(
  '<rect width="240" height="90" rx="9" fill="#fed"/><text x="9" y="50" font-size="40">Tulis AV</text>',
);

const STILLS = {
  shapes: `<linearGradient id="a"><stop stop-color="#f80"/><stop offset="1" stop-color="oklch(60% .2 250)"/></linearGradient>
    <path d="M9 80C40 -30 200 140 230 9z" fill="url(#a)" stroke="teal" stroke-dasharray="7 3" transform="rotate(3)"/>`,
  styles: `<text y="30" font-size="24"><tspan font-weight="bold">Bold</tspan> <tspan font-style="italic">Ελλάς</tspan>
    <tspan x="0" y="70" font-weight="bold" font-style="italic">שלום abc</tspan></text>`,
  wrapped: '<text y="20" font-size="18" style="inline-size: 70px">один—два—три—четыре</text>',
  filters: `<filter id="a"><feTurbulence baseFrequency=".05"/><feDisplacementMap in="SourceGraphic" scale="9"/>
    <feGaussianBlur stdDeviation="1.5"/><feColorMatrix type="hueRotate" values="40"/><feDropShadow dx="3"/></filter>
    <text y="60" font-size="60" fill="crimson" filter="url(#a)">Wave</text>`,
};

const LATE_ITALIC = svg(`<circle cy="20" r="9"><animate attributeName="cx" to="200" dur="1s"/></circle>
  <text y="70" font-size="30">Late<set attributeName="font-style" to="italic" begin=".5s"/></text>`);

export const bytesOf = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

export async function digest(bytes) {
  const hash = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes));
  return btoa(String.fromCharCode(...hash.subarray(0, 12)));
}

export const fonts = { system: false };

/** A digest of a picture that has something in it, and no warning. */
export function pixelsOf({ pixels, warnings = [] }) {
  if (warnings.length > 0) throw new Error(warnings[0].message);
  if (!pixels.some(Boolean)) throw new Error('The picture is blank');
  return digest(pixels);
}

export async function draw(tulis, { sliderExtension }, files) {
  const still = async (source, options) => pixelsOf(await tulis.render(source, { fonts, ...options }));
  const text = await tulis.render(TEXT, { fonts });
  const png = await text.encode('png');
  const drawn = { text: await pixelsOf(text), png: await digest(png) };

  for await (const frame of tulis.frames(LATE_ITALIC, { fonts, fps: 3 })) {
    drawn[`frame ${frame.index}`] = `${await pixelsOf(frame)} ${JSON.stringify(frame.dirty)}`;
  }
  drawn.timeline = JSON.stringify(await tulis.timelineOf(LATE_ITALIC, { fonts }));
  for (const [name, content] of Object.entries(STILLS)) drawn[name] = await still(svg(content));
  drawn.svgz = await still(bytesOf(files.svgz));
  drawn.woff2 = await still(TEXT, { fonts: { ...fonts, data: [bytesOf(files.woff2)] } });
  drawn.slider = await still(svg('<w:slider x="30" y="45" length="160" value="30"/>'), {
    extensions: [sliderExtension],
  });
  for (const options of [{}, { compression: 9 }, { colors: 16 }]) {
    const file = await text.encode('png', options);
    drawn[`png read back ${JSON.stringify(options)}`] = await still(svg('<image href="a.png"/>'), {
      baseUrl: 'https://example.test/',
      resources: { load: async () => file },
    });
  }

  const context = await tulis.createBridgeContext(TEXT, { fonts });
  const root = context.getGVTBuilder().build();
  const renderer = new tulis.StaticRenderer();
  renderer.updateOffScreen(240, 90);
  renderer.setTree(root);
  renderer.repaint();
  drawn.scene = await pixelsOf(renderer.getOffScreen());

  // Compressors differ, and so would the bytes.
  const pdf = new TextDecoder('latin1').decode((await tulis.renderPdf(TEXT, { fonts })).bytes);
  drawn.pdf = `${pdf.slice(0, 5)} with ${pdf.match(/endobj/g).length} objects`;
  return drawn;
}

/** For hosts with codecs of their own. */
export async function drawPhoto(tulis, files) {
  const picture = await tulis.render(svg(`<image href="data:image/jpeg;base64,${files.jpeg}"/>`));
  const [jpeg, webp] = [await picture.encode('jpeg'), await picture.encode('webp')];
  return { photo: await pixelsOf(picture), encoded: `${jpeg.subarray(0, 2).join()} ${webp.subarray(8, 12).join()}` };
}
