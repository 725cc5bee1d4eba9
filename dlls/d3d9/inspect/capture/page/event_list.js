// Every event, on the left: by target, and within that by the program's labels.

function shortCall({call}) {
  return call.replace(/^Draw\w+\(D3DPT_(\w+), (\d+) primitives\)/, (_, type, count) => `Draw ${count} \u00d7 ${type.toLowerCase()}`)
    .replaceAll("D3DCLEAR_", "");
}

// Runs of events that have one target.
function passesOf(events) {
  const passes = [];
  for (const event of events) {
    if (!passes.length || event.target !== passes.at(-1)[0].target) passes.push([]);
    passes.at(-1).push(event);
  }
  return passes;
}

function group(className, ...title) {
  return element("details", {className, open: true}, element("summary", {}, title));
}

function eventRow(page, event) {
  const textures = Object.values(event.textures ?? {}).map((id) => page.capture.textures.get(id)?.name).join(" ");
  const isIdle = event.hasPixels && event.kind === "draw" && !event.outputs.some((output) => output.layer);
  return element("div", {
    className: `event ${event.kind} ${isIdle ? "idle" : ""}`,
    title: event.call + (isIdle ? "\nIt changed nothing." : ""),
    onclick: () => page.goTo(event),
  }, span("number", `${event.number}`), shortCall(event), " ", span("faint", textures));
}

function passNode(page, events) {
  const {target} = events[0];
  const facts = [target && `${target.width}x${target.height}`, counted(events.length, "event")].filter(Boolean).join(", ");
  const open = [{node: group("pass", element("b", {}, target?.name ?? "no target"), " ", span("faint", facts))}];
  for (const event of events) {
    const differing = open.findIndex(({label}, depth) => depth && label !== event.labels[depth - 1]);
    if (differing > 0) open.length = differing;
    for (const label of event.labels.slice(open.length - 1)) {
      open.push({label, node: open.at(-1).node.appendChild(group("label", label.label))});
    }
    for (const marker of event.markers) open.at(-1).node.append(div("marker", marker));
    open.at(-1).node.append(event.row = eventRow(page, event));
  }
  return open[0].node;
}

function markRows(className, events) {
  for (const row of byId("events").querySelectorAll(`.${className}`)) row.classList.remove(className);
  for (const event of events) event.row.classList.add(className);
}

function revealRow({row}) {
  for (let node = row; (node = node.parentElement.closest("details"));) node.open = true;
  row.scrollIntoView({block: "nearest"});
}
