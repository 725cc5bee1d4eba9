// What happened to one pixel.

// For each test of fragments.c: what it did, and the states that decide it.
const REJECTIONS = {
  depthClip: ["clipped by the near or the far plane", "D3DTS_PROJECTION"],
  clipPlanes: ["clipped by a clip plane", "D3DRS_CLIPPLANEENABLE"],
  cull: ["culled", "D3DRS_CULLMODE"],
  scissor: ["outside the scissor rectangle", "scissor"],
  texkill: ["discarded by texkill", "pixel"],
  alpha: ["failed the alpha test", "D3DRS_ALPHAFUNC", "D3DRS_ALPHAREF"],
  sampleMask: ["hidden by the sample mask", "D3DRS_MULTISAMPLEMASK"],
  depthBounds: ["failed the depth bounds test", "D3DRS_ADAPTIVETESS_Z", "D3DRS_ADAPTIVETESS_W"],
  stencil: ["failed the stencil test", "D3DRS_STENCILFUNC", "D3DRS_STENCILREF", "D3DRS_STENCILMASK"],
  depth: ["failed the depth test", "D3DRS_ZFUNC"],
};

function layerAt(layer, event, x, y) {
  return x < event.width ? layer?.at(y * event.width + x) : null;
}

function isInside([left, top, right, bottom] = [], x, y) {
  return x >= left && x < right && y >= top && y < bottom;
}

// Why an event that reached the pixel left it as it was.
function whyUnchanged(event, canvas) {
  const {slot} = event.outputs.find((output) => output.canvas === canvas);
  const mask = `D3DRS_COLORWRITEENABLE${slot || ""}`;
  if (event.kind !== "draw") return ["left it as it was"];
  if (slot === DEPTH_SLOT) return ["passed, and left it as it was", "D3DRS_ZWRITEENABLE"];
  if (!event.writeMasks[slot]) return ["passed, but the write mask lets no channel through", mask];
  if (event.blends) return ["passed, but blending left it unchanged", "D3DRS_SRCBLEND", "D3DRS_DESTBLEND", "D3DRS_BLENDOP"];
  if (event.writeMasks[slot] !== 15) return ["passed, but changed no channel that the write mask lets through", mask];
  return ["passed, and wrote the colour that was there"];
}

// The number of the event that last changed the value which a test read; 0 for none, and null if it reads none.
function lastChange(timeline, {number}, test) {
  if (!["depth", "depthBounds", "stencil"].includes(test)) return null;
  const read = (step) => test === "stencil" ? step.stencil : step.values[0];
  return timeline.findLast((step, i) => step.number < number && (!i || read(step) !== read(timeline[i - 1]))).number;
}

// One entry for each event that covered or changed the pixel, oldest first.
function pixelHistory(capture, canvas, x, y) {
  const timelines = new Map();
  const change = (of, {number}) => {
    if (!timelines.has(of)) timelines.set(of, of.timeline(x, y));
    return {canvas: of, before: valueAfter(timelines.get(of), number - 1), after: valueAfter(timelines.get(of), number)};
  };

  return canvas.events.flatMap((event) => {
    const test = capture.head.tests[layerAt(event.verdicts, event, x, y)?.tag];
    const own = change(canvas, event), isChanged = own.before !== own.after;
    if (!test && !isChanged && !isInside(event.area, x, y)) return [];

    const isRejected = test in REJECTIONS && (!isChanged || canvas.isDepth);
    const [verdict, ...states] = isRejected ? REJECTIONS[test] : isChanged ? [] : whyUnchanged(event, canvas);
    const depth = event.depth && change(event.depth, event);
    return {
      event, test, verdict, states, own,
      depth: event.depth !== canvas && depth,
      outcome: isRejected ? "rejected" : isChanged ? "changed" : "unchanged",
      culprit: isRejected && depth ? lastChange(timelines.get(event.depth), event, test) : null,
    };
  });
}

// The directions that reached the draw's cube samplers at the pixel.
function cubeLookups(capture, event, x, y) {
  return (event.lookups ?? []).flatMap(({sampler, layer}) => {
    const found = layerAt(capture.layers.get(layer), event, x, y), texture = capture.textures.get(event.textures[sampler]);
    if (!found || !texture) return [];
    const direction = [...new Float32Array(found.value.buffer)];
    return {sampler, texture, direction, point: pointOnCube(direction)};
  });
}
