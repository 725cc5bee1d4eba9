// A target, and what it held after each event.

const DEPTH_SLOT = 4;

function halfToFloat(bits) {
  const exponent = bits >> 10 & 31, fraction = (bits & 1023) / 1024, sign = bits >> 15 ? -1 : 1;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
}

class Canvas {
  constructor(record) {
    Object.assign(this, record);
    // The events that have it as a target, and the layers that they and its first contents give.
    this.events = [];
    this.changes = [];
    this.painted = 0;
    this.isEightBit = !this.isFloat && this.channels.every(({bits}) => bits === 8 || !bits);
    this.readers = this.channels.map((channel) => channel.bits ? this.readerOf(channel) : null);
  }

  // A function from a DataView and a pixel's offset to the channel's value.
  readerOf({bits, shift}) {
    const byte = shift >> 3, top = 2 ** bits - 1;
    if (this.isFloat && bits === 32) return (view, at) => view.getFloat32(at + byte, true);
    if (this.isFloat) return (view, at) => halfToFloat(view.getUint16(at + byte, true));
    if (bits === 8) return (view, at) => view.getUint8(at + byte) / top;
    if (bits === 16) return (view, at) => view.getUint16(at + byte, true) / top;
    if (this.pixelSize === 2) return (view, at) => (view.getUint16(at, true) >> shift & top) / top;
    return (view, at) => (view.getUint32(at, true) >>> shift & top) / top;
  }

  // Red, green and blue as they are shown: a lone channel is grey.
  colorReaders() {
    const [red, green, blue] = this.readers;
    return [red, green ?? red, blue ?? (green ? () => 0 : red)];
  }

  contentsAfter(number) {
    this.pixels ??= new Uint8Array(this.width * this.height * this.pixelSize);
    if (this.changes[this.painted - 1]?.number > number) {
      this.pixels.fill(0);
      this.painted = 0;
    }
    while (this.changes[this.painted]?.number <= number) this.changes[this.painted++].layer.paint(this.pixels);
    return new DataView(this.pixels.buffer);
  }

  // The channels that it has, the stencil, and a colour for CSS.
  decode(bytes) {
    const view = new DataView(bytes.buffer);
    const shown = this.colorReaders().map((read) => 255 * (read(view, 0) || 0));
    return {
      values: this.readers.filter(Boolean).map((read) => read(view, 0)),
      stencil: this.hasStencil ? bytes[0] : null,
      css: `rgb(${shown.map((value) => Math.min(Math.max(value, 0), 255))})`,
    };
  }

  // What one pixel held from each change on, oldest first. The first has the number 0.
  timeline(x, y) {
    const steps = [{number: 0, ...this.decode(new Uint8Array(this.pixelSize))}];
    for (const {number, layer} of this.contains(x, y) ? this.changes : []) {
      const found = layer.at(y * this.width + x);
      const step = found && {number, ...this.decode(found.value)};
      if (step && !sameValue(step, steps.at(-1))) steps.push(step);
    }
    return steps;
  }

  contains(x, y) {
    return x >= 0 && y >= 0 && x < this.width && y < this.height;
  }

  // The pictures that can be made of it.
  aspects() {
    if (this.isDepth) return this.hasStencil ? ["depth", "stencil"] : ["depth"];
    return this.readers[3] ? ["colour", "alpha"] : ["colour"];
  }
}

function sameValue(a, b) {
  return a.stencil === b.stencil && a.values.every((value, i) => Object.is(value, b.values[i]));
}

function valueAfter(timeline, number) {
  return timeline.findLast((step) => step.number <= number);
}
