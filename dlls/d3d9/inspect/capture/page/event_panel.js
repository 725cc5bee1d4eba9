// The current event's results, state, textures and program, below the picture.

function stateTable(rows, valueOf) {
  return element("table", {className: "state"}, rows.map((row, i) => [
    row.group !== rows[i - 1]?.group && element("tr", {}, element("th", {className: "group", colSpan: 2}, row.group)),
    valueOf(row),
  ]));
}

// What has only just come to bear on a draw, such as a stage, is listed unless it is at its default.
function changedState(now, before) {
  const keyOf = (row) => `${row.group}\n${row.name}`;
  const old = new Map(before.map((row) => [keyOf(row), row.value])), kept = new Set(now.map(keyOf));
  const groups = new Set(now.map((row) => row.group));
  const changed = now.filter((row) => old.has(keyOf(row)) ? old.get(keyOf(row)) !== row.value : !row.isDefault);
  const zeroed = before.filter((row) => row.group.endsWith("constants") && groups.has(row.group) && !kept.has(keyOf(row)));
  return [...changed, ...zeroed.map((row) => ({...row, value: "0"}))].map((row) => ({...row, was: old.get(keyOf(row))}));
}

function changesNode(capture, event) {
  const last = capture.events.findLast(({number, kind}) => number < event.number && kind === "draw");
  if (!last) return null;
  const rows = changedState(capture.stateOf(event), capture.stateOf(last));
  return element("div", {id: "changes"},
    element("h3", {}, `${rows.length ? "Changed" : "Nothing has changed"} since the last draw, event ${last.number}`),
    stateTable(rows, (row) => tableRow(row.name, [row.value, row.was && [" ", element("del", {}, row.was)]], "changed")));
}

function outcomeText(capture, event) {
  if (!event.hasPixels) return "Its pixels were left out.";
  if (!event.wasProbed) return "Which tests it met is not known: it has N-patches, or no target.";
  if (!event.verdicts) return "It covers no pixel: it is outside the viewport, behind the eye, or has no area.";
  const counts = capture.head.tests.map(() => 0);
  event.verdicts.forEachRun((start, length, tag) => counts[tag] += length);
  const parts = capture.head.tests.map((test, tag) =>
    counts[tag] && `${counts[tag].toLocaleString("en")} ${REJECTIONS[test]?.[0] ?? "passed"}`);
  return `It covers ${counted(event.verdicts.pixels, "pixel")}: ${parts.filter(Boolean).join(", ")}.`;
}

function drawNodes(capture, event) {
  const textures = Object.entries(event.textures).map(([slot, id]) => [samplerName(slot), capture.textures.get(id)])
    .filter(([, texture]) => texture);
  const rows = () => capture.stateOf(event).filter((row) => !row.isDefault);
  return [
    element("p", {id: "outcome"}, outcomeText(capture, event)),
    changesNode(capture, event),
    element("h3", {}, "Inputs"),
    div("row", textures.map(([sampler, texture]) => figure(texturePreview(texture), `${sampler}: ${texture.name}`))),
    textures.map(([sampler, texture]) => fold(sampler, `Every level of ${texture.name}`, () => everyLevel(texture))),
    fold("state", "All state, less what is at its default", () => stateTable(rows(), (row) => tableRow(row.name, row.value))),
    capture.listings.get(event.program)?.map(({title, text}) =>
      fold(title.replace(/#\d+/, ""), `Program ${event.program}: ${title}`, () => element("pre", {}, text))),
  ];
}

function showEvent({capture, event}) {
  fill(byId("details"),
    paragraph("faint", [`Event ${event.number} of ${capture.events.length}`, ...event.labels.map(({label}) => label)].join(" \u203a ")),
    element("h2", {}, event.call),
    event.kind === "draw" && drawNodes(capture, event));
}
