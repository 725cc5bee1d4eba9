// The history of the chosen pixel, on the right.

const LOUPE_SIZE = 11;

function valueText(canvas, {values, stencil}) {
  if (canvas.isDepth) return values[0].toFixed(6) + (stencil === null ? "" : ` / ${stencil}`);
  return values.map((value) => canvas.isEightBit ? Math.round(255 * value) : Number(value.toPrecision(4))).join(" ");
}

function valueNode(canvas, value) {
  const swatch = !canvas.isDepth && element("span", {className: "swatch", style: {background: value.css}});
  return [swatch, valueText(canvas, value)];
}

function changeRows({canvas, before, after}, test) {
  if (!canvas.isDepth && before === after) return tableRow("stays", valueNode(canvas, after));
  if (!canvas.isDepth) return [tableRow("before", valueNode(canvas, before)), tableRow("after", valueNode(canvas, after))];
  const arrow = (from, to) => from === to ? from : `${from} \u2192 ${to}`;
  return [
    tableRow("depth", arrow(before.values[0].toFixed(6), after.values[0].toFixed(6))),
    (test === "stencil" || before.stencil + after.stencil > 0) &&
      tableRow("stencil", arrow(`${before.stencil}`, `${after.stencil}`)),
  ];
}

// Where the texel came from, if the frame drew that face.
function linkToFace(page, event, {texture, point}) {
  const name = `${texture.name}/${FACES[point.face].name}/0`;
  const canvas = [...page.capture.canvases.values()].findLast((canvas) => canvas.name === name);
  const last = canvas?.events.findLast(({number}) => number < event.number);
  return last && div("", link(`Follow this texel into ${name}`, () => page.goTo(last, canvas, texelOf(point, canvas.width))));
}

function linkToSource(page, event, [x, y]) {
  const canvas = page.capture.canvases.get(event.source);
  const last = canvas?.events.findLast(({number}) => number < event.number);
  if (!last || !isInside(event.area, x, y)) return null;
  const {area: to, sourceArea: from} = event;
  const source = [x, y].map((at, i) => from[i] + Math.floor((at + 0.5 - to[i]) * (from[i + 2] - from[i]) / (to[i + 2] - to[i])));
  return div("", link(`Follow this pixel into ${canvas.name}`, () => page.goTo(last, canvas, source)));
}

function lookupNode(page, event, lookup, showsCross) {
  const {sampler, texture, direction, point} = lookup, [top] = texture.levels;
  const unwritten = texture.levels.flatMap((level, index) => point && level.unwritten >> point.face & 1 ? index : []);
  return div("lookup",
    element("table", {className: "code"},
      tableRow(samplerName(sampler), texture.name),
      tableRow("coordinate", `(${direction.map((value) => value.toFixed(4)).join(", ")})`),
      tableRow("length", Math.hypot(...direction).toFixed(4)),
      point && tableRow("face", FACES[point.face].name),
      point && tableRow("texel", `(${texelOf(point, top.width).join(", ")}) of ${top.width}x${top.height}`)),
    !point && paragraph("warning", "This is no direction, so the texel is undefined."),
    unwritten.length > 0 && paragraph("warning", `This face was never written at level ${unwritten.join(", ")}.`),
    point && showsCross && crossOf(texture, 0, Math.floor((byId("history").clientWidth - 60) / 4), point),
    point && linkToFace(page, event, lookup));
}

function reasonRows(page, {event, states, culprit}) {
  const rows = states.length ? page.capture.stateOf(event).filter((row) => states.includes(row.name)) : [];
  const goToCulprit = () => page.goTo(page.capture.events[culprit - 1]);
  return [
    rows.map((row) => tableRow(row.name, row.value)),
    culprit !== null && tableRow("last changed", culprit ? link(`by event ${culprit}`, goToCulprit) : "before this frame"),
  ];
}

function entryNode(page, entry, showsCross) {
  const {event, test, verdict, outcome, own, depth, lookups} = entry;
  const place = event === page.event ? "current" : event.number > page.event.number ? "later" : "";
  const title = [`${event.number}`, event.labels.at(-1)?.label, shortCall(event)].filter(Boolean).join(" \u00b7 ");
  return div(`entry ${outcome} ${place}`,
    link(title, () => page.goTo(event)),
    verdict && paragraph("verdict", verdict),
    element("table", {className: "code"}, changeRows(own, test), depth && changeRows(depth, test), reasonRows(page, entry)),
    lookups.map((lookup) => lookupNode(page, event, lookup, showsCross)),
    outcome !== "rejected" && event.lookupCount > event.lookups?.length &&
      paragraph("warning", `Only ${event.lookups.length} of its ${event.lookupCount} cube lookups were recorded.`),
    linkToSource(page, event, page.pixel));
}

function loupeAt([x, y]) {
  const loupe = element("canvas", {width: 6 * LOUPE_SIZE, height: 6 * LOUPE_SIZE});
  const context = loupe.getContext("2d"), half = LOUPE_SIZE >> 1;
  context.imageSmoothingEnabled = false;
  context.scale(6, 6);
  context.drawImage(byId("target"), half - x, half - y);
  for (const [color, margin] of [["#000", 1 / 4], ["#fff", 1 / 12]]) {
    Object.assign(context, {strokeStyle: color, lineWidth: 1 / 6});
    context.strokeRect(half - margin, half - margin, 1 + 2 * margin, 1 + 2 * margin);
  }
  return loupe;
}

function pixelHeading({canvas, pixel, event}) {
  const own = canvas.ownSize && pixel.map((at, i) => Math.floor((at + 0.5) * canvas.ownSize[i] / [canvas.width, canvas.height][i]));
  return div("heading",
    event.hasPixels && loupeAt(pixel),
    div("",
      element("h2", {}, `(${pixel.join(", ")}) of ${canvas.name}`),
      own && paragraph("faint", `The program knows it as (${own.join(", ")}).`),
      event.hasPixels && paragraph("code value", valueNode(canvas, valueAfter(canvas.timeline(...pixel), event.number)))));
}

function showHistory(page) {
  const {capture, history, event, pixel} = page, panel = byId("history");
  panel.hidden = !pixel;
  byId("pixel").hidden = !!pixel;
  if (!pixel) return;

  const entries = history.map((entry) => ({...entry, lookups: cubeLookups(capture, entry.event, ...pixel)}));
  const withCross = entries.findLast((entry) => entry.lookups.length && entry.event.number <= event.number) ??
    entries.find((entry) => entry.lookups.length);
  fill(panel,
    pixelHeading(page),
    element("h3", {}, entries.length ? `${counted(entries.length, "event")}, the last first` : "No event touched it"),
    capture.firstWithoutPixels < Infinity && paragraph("warning", `Events from ${capture.firstWithoutPixels} on are not known here.`),
    entries.reverse().map((entry) => entryNode(page, entry, entry === withCross)),
    paragraph("hint", "P and N step through these events. Esc lists the keys."));
  panel.querySelector(".current")?.scrollIntoView({block: "nearest"});
}
