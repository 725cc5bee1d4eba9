// Some pixels of a surface, each with a value. layers.h describes the bytes.

const RUN_SIZE = 12;

function fromPlanes(bytes, offset, count, itemSize, areDifferences) {
  const items = new Uint8Array(count * itemSize);
  const keep = areDifferences ? 0xff : 0;
  for (let plane = 0; plane < itemSize; plane++) {
    let before = 0;
    for (let to = plane; to < items.length; to += itemSize) {
      items[to] = before = (before & keep) + bytes[offset++];
    }
  }
  return items;
}

class Layer {
  constructor(record) {
    Object.assign(this, record);
  }

  unpack(bytes) {
    const words = new Uint32Array(fromPlanes(bytes, this.offset, this.runs, RUN_SIZE, false).buffer);
    this.values = fromPlanes(bytes, this.offset + this.runs * RUN_SIZE, this.pixels, this.valueSize, true);
    // For each run: its first pixel, how many pixels the runs before it have, and its tag.
    this.starts = new Uint32Array(this.runs);
    this.counts = new Uint32Array(this.runs + 1);
    this.tags = new Uint8Array(this.runs);
    for (let run = 0, end = 0; run < this.runs; run++) {
      this.starts[run] = end + words[3 * run];
      this.counts[run + 1] = this.counts[run] + words[3 * run + 1];
      this.tags[run] = words[3 * run + 2];
      end = this.starts[run] + words[3 * run + 1];
    }
  }

  forEachRun(visit) {
    for (let run = 0; run < this.runs; run++) {
      visit(this.starts[run], this.counts[run + 1] - this.counts[run], this.tags[run], this.counts[run]);
    }
  }

  // The tag and the value of a pixel, which is counted row after row; or null.
  at(pixel) {
    let run = 0;
    for (let end = this.runs; end - run > 1;) {
      const middle = (run + end) >> 1;
      if (this.starts[middle] <= pixel) run = middle;
      else end = middle;
    }
    const index = this.counts[run] + pixel - this.starts[run];
    if (pixel < this.starts[run] || index >= this.counts[run + 1]) return null;
    return {tag: this.tags[run], value: this.values.slice(index * this.valueSize, (index + 1) * this.valueSize)};
  }

  paint(pixels) {
    const size = this.valueSize;
    this.forEachRun((start, length, tag, index) =>
      pixels.set(this.values.subarray(index * size, (index + length) * size), start * size));
  }
}

function fromBase64(text) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(text);
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

async function inflate(bytes) {
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

// Each file of pixels is one call of this.
window.takePixels = (text) => {
  document.currentScript.packed = text;
};

async function loadPixels(file, layers) {
  const script = element("script", {src: `pixels${file}.js`});
  await new Promise((resolve, reject) => {
    script.onload = resolve;
    script.onerror = () => reject(new Error(`pixels${file}.js is missing from the folder`));
    document.head.append(script);
  });
  script.remove();
  const bytes = await inflate(fromBase64(script.packed));
  for (const layer of layers) layer.unpack(bytes);
}
