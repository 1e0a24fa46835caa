import type { Photos } from '../platform.js';

function lacking(verb: 'decode' | 'encode', format: string): Error {
  return new Error(`this host cannot ${verb} ${format}; give the option codecs: { ${verb} }`);
}

function contextOf(width: number, height: number): OffscreenCanvasRenderingContext2D {
  // On the processor, as on Node, so that the pixels do not depend on a graphics card.
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('the host has no canvas of that size');
  return context;
}

export const photos: Photos = {
  decode() {
    throw new Error('this host decodes JPEG, WebP and AVIF only as the images of a document');
  },
  async load(bytes, format) {
    if (typeof OffscreenCanvas === 'undefined') throw lacking('decode', format);
    const image = await createImageBitmap(new Blob([bytes.slice()], { type: `image/${format}` })).catch(() => {
      throw new Error(`the image is damaged, or ${lacking('decode', format).message}`);
    });
    return (size, reduction) => {
      const [width, height] = [Math.ceil(size.width / reduction), Math.ceil(size.height / reduction)];
      const context = contextOf(width, height);
      // Mipmaps, which are averages.
      context.imageSmoothingQuality = 'medium';
      context.imageSmoothingEnabled = reduction > 1;
      context.drawImage(image, 0, 0, width, height);
      return { width, height, pixels: context.getImageData(0, 0, width, height).data };
    };
  },
  async encode({ width, height, pixels }, format, quality) {
    if (typeof OffscreenCanvas === 'undefined') throw lacking('encode', format);
    const context = contextOf(width, height);
    context.putImageData(new ImageData(pixels as Uint8ClampedArray<ArrayBuffer>, width, height), 0, 0);
    const type = `image/${format}`;
    const blob = await context.canvas.convertToBlob({ type, quality: quality / 100 });
    // A browser that lacks the format makes a PNG.
    if (blob.type !== type) throw lacking('encode', format);
    return new Uint8Array(await blob.arrayBuffer());
  },
};
