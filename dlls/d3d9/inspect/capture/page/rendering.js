// Pictures of a canvas, and the highlight over them.

// As little-endian RGBA.
const DIMMED = 0x99000000, OUTLINE = 0xff4dd2ff, HATCH = 0xc04a4aff;

// The cleared depth, at 0 or 1, would leave no contrast for the rest.
function depthRange(canvas, view) {
  const [read] = canvas.readers;
  let near = 1, far = 0;
  for (let at = 0; at < view.byteLength; at += canvas.pixelSize) {
    const depth = read(view, at);
    if (depth > 0 && depth < near) near = depth;
    if (depth < 1 && depth > far) far = depth;
  }
  return near < far ? [near, far] : [0, 1];
}

// Three functions from a pixel's offset to 0..1, and a legend.
function paletteOf(canvas, aspect, view) {
  const grey = (read, legend) => ({readers: [read, read, read], legend});
  if (aspect === "colour") return {readers: canvas.colorReaders()};
  if (aspect === "alpha") return grey(canvas.readers[3]);
  if (aspect === "stencil") {
    const shade = (factor) => (view, at) => view.getUint8(at) && 0.3 + 0.7 * (view.getUint8(at) * factor % 1);
    return {readers: [0.618, 0.382, 0.854].map(shade), legend: "0 is black"};
  }
  const [near, far] = depthRange(canvas, view), [read] = canvas.readers;
  return grey((view, at) => read(view, at) < 1 ? 1 - 0.85 * (read(view, at) - near) / (far - near) : 0,
    `white is ${near.toFixed(5)}, dark grey ${far.toFixed(5)}, black 1`);
}

// Draws every `step`th pixel, and gives the legend.
function renderCanvas(node, canvas, aspect, number, step = 1) {
  const view = canvas.contentsAfter(number), {readers: [red, green, blue], legend} = paletteOf(canvas, aspect, view);
  const image = new ImageData(node.width = Math.ceil(canvas.width / step), node.height = Math.ceil(canvas.height / step));
  const {data, width, height} = image, stride = step * canvas.pixelSize;
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0, at = y * canvas.width * stride; x < width; x++, at += stride) {
      data[to++] = 255 * red(view, at);
      data[to++] = 255 * green(view, at);
      data[to++] = 255 * blue(view, at);
      data[to++] = 255;
    }
  }
  node.getContext("2d").putImageData(image, 0, 0);
  return legend;
}

// What passed keeps its colours and gets an outline, what was rejected is hatched, and the rest is dimmed.
function renderHighlight(node, canvas, event, zoom) {
  const width = node.width = event.width ?? canvas.width, height = node.height = canvas.height;
  if (!event.wasProbed && !event.area) return;

  const image = new ImageData(width, height), colors = new Uint32Array(image.data.buffer).fill(DIMMED);
  const passed = new Uint8Array(width * height), line = Math.ceil(1 / zoom);
  const [left, top, right, bottom] = event.area ?? [];
  for (let y = top; y < bottom; y++) passed.fill(1, y * width + left, y * width + right);
  event.verdicts?.forEachRun((start, length, tag) => {
    if (!tag) passed.fill(1, start, start + length);
    for (let at = start; tag && at < start + length; at++) {
      if ((at % width + Math.floor(at / width)) % (5 * line) < line) colors[at] = HATCH;
    }
  });
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      if (passed[at]) colors[at] = 0;
      else if ((x >= line && passed[at - line]) || (x + line < width && passed[at + line]) ||
               (y >= line && passed[at - line * width]) || (y + line < height && passed[at + line * width])) colors[at] = OUTLINE;
    }
  }
  node.getContext("2d").putImageData(image, 0, 0);
}
