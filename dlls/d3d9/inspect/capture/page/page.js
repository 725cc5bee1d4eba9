// What is chosen, and the keys. This file comes last.

const THUMBNAIL_SIZE = 90;

class Page {
  constructor(capture) {
    this.capture = capture;
    this.passes = passesOf(capture.events);
    this.aspect = "colour";
    this.history = [];
    this.stage = new Stage((pixel) => this.pick(pixel));
    fill(byId("events"), this.passes.map((events) => passNode(this, events)));
  }

  start() {
    const {events, firstWithoutPixels} = this.capture, asked = new URLSearchParams(location.hash.slice(1));
    byId("slider").max = events.length;
    byId("slider").oninput = ({target}) => this.goTo(events[target.value - 1]);
    byId("previous").onclick = () => this.step(-1);
    byId("next").onclick = () => this.step(1);
    byId("fit").onclick = () => this.stage.fit();
    byId("highlights").onchange = () => this.show();
    document.onkeydown = (press) => this.onKey(press);
    this.goTo(events[asked.get("event") - 1] ?? events[firstWithoutPixels - 2] ?? events.at(-1));
    if (asked.has("pixel")) this.pick(asked.get("pixel").split(",").map((at) => parseInt(at)));
  }

  // The canvases that can be looked at after the event.
  canvasesOf(event) {
    return event.outputs.length ? event.outputs.map((output) => output.canvas) : [event.target].filter(Boolean);
  }

  goTo(event, canvas, pixel) {
    if (!event) return;
    const canvases = this.canvasesOf(event), last = this.canvas;
    const suitable = canvases.filter((other) => other.aspects().includes(this.aspect));
    this.event = event;
    this.canvas = canvas ?? suitable.find((other) => other === last) ?? suitable[0] ?? canvases[0];
    // Colour and depth have their pixels in common.
    const keepsPixel = this.canvas?.width === last?.width && this.canvas?.height === last?.height;
    this.choosePixel(pixel ?? (keepsPixel ? this.pixel : null));
    this.show();
  }

  step(count) {
    this.goTo(this.capture.events[this.event.number - 1 + count]);
  }

  // To the end of a pass, where its target is finished.
  stepPass(count) {
    const index = this.passes.findIndex((events) => events.includes(this.event));
    const isAtEnd = this.passes[index].at(-1) === this.event;
    this.goTo(this.passes[count > 0 && !isAtEnd ? index : index + count]?.at(-1));
  }

  stepAtPixel(count) {
    const events = this.history.map((entry) => entry.event), {number} = this.event;
    this.goTo(count > 0 ? events.find((event) => event.number > number) : events.findLast((event) => event.number < number));
  }

  choosePixel(pixel) {
    this.pixel = pixel && this.canvas?.contains(...pixel) ? pixel : null;
    this.history = this.pixel ? pixelHistory(this.capture, this.canvas, ...this.pixel) : [];
    markRows("touches", this.history.map((entry) => entry.event));
  }

  pick(pixel) {
    if (!this.event || (pixel && !this.canvas?.contains(...pixel))) return;
    this.choosePixel(pixel);
    byId("history").scrollTop = 0;
    this.showPixel();
  }

  look(canvas, aspect) {
    this.aspect = aspect;
    this.goTo(this.event, canvas);
  }

  onKey(press) {
    const {events} = this.capture;
    const arrow = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1]}[press.key];
    const onArrow = () => press.shiftKey ? this.pick(this.pixel?.map((at, i) => at + arrow[i])) : this.step(arrow[0] + arrow[1]);
    const action = arrow ? onArrow : {
      pageup: () => this.stepPass(-1),
      pagedown: () => this.stepPass(1),
      home: () => this.goTo(events[0]),
      end: () => this.goTo(events.at(-1)),
      p: () => this.stepAtPixel(-1),
      n: () => this.stepAtPixel(1),
      d: () => this.canvas?.isDepth ? this.look(this.event.target, "colour") : this.look(this.event.depth, "depth"),
      h: () => byId("highlights").click(),
      f: () => this.stage.fit(),
      escape: () => this.pick(null),
    }[press.key.toLowerCase()];
    if (!action || press.ctrlKey || press.altKey || press.metaKey) return;
    press.preventDefault();
    action();
  }

  show() {
    byId("slider").value = this.event.number;
    markRows("current", [this.event]);
    revealRow(this.event);
    this.showPicture();
    showEvent(this);
    this.showPixel();
  }

  showPixel() {
    this.stage.markPixel(this.pixel);
    showHistory(this);
    // So that a place in the frame can be passed on.
    location.replace(`#event=${this.event.number}${this.pixel ? `&pixel=${this.pixel}` : ""}`);
  }

  thumbnail(canvas, aspect, isCurrent) {
    const picture = element("canvas", {});
    renderCanvas(picture, canvas, aspect, this.event.number, Math.ceil(Math.max(canvas.width, canvas.height) / THUMBNAIL_SIZE));
    return element("button", {className: isCurrent ? "current" : "", title: canvas.name, onclick: () => this.look(canvas, aspect)},
      picture, aspect);
  }

  showPicture() {
    const {event, canvas} = this, hasPicture = event.hasPixels && canvas;
    byId("picture").hidden = !hasPicture;
    fill(byId("message"), !hasPicture && (canvas ? "The pixels of this event were left out." : "This event has no target."));
    fill(byId("views"));
    fill(byId("caption"));
    if (!hasPicture) return;

    const aspect = canvas.aspects().includes(this.aspect) ? this.aspect : canvas.aspects()[0];
    const legend = renderCanvas(byId("target"), canvas, aspect, event.number);
    const highlights = byId("highlights").checked && event.outputs.length > 0;
    this.stage.resize(canvas);
    byId("overlay").hidden = !highlights;
    if (highlights) renderHighlight(byId("overlay"), canvas, event, this.stage.zoom);
    fill(byId("views"), this.canvasesOf(event).map((other) =>
      other.aspects().map((its) => this.thumbnail(other, its, other === canvas && its === aspect))));
    fill(byId("caption"), [
      `${canvas.name} after event ${event.number}`,
      legend,
      highlights && event.verdicts && "outlined: drawn, hatched: rejected",
      canvas.format,
      `${canvas.width}x${canvas.height}${canvas.ownSize ? `, scaled from ${canvas.ownSize.join("x")}` : ""}`,
      canvas.samples && `${canvas.samples} samples`,
    ].filter(Boolean).join(" \u00b7 "));
  }
}

function notice(text) {
  byId("notices").append(paragraph("notice", text));
}

function showSummary({head, events, textures, totals, firstWithoutPixels, isDamaged}) {
  const count = (kind, noun) => counted(events.filter((event) => event.kind === kind).length, noun);
  const limit = `capture_mb = ${head.limitMb}`;
  const partly = [...textures.values()].filter(({levels}) => levels.some((level) => !level.isPictured));

  document.title = byId("title").textContent = `${head.program}, frame ${head.frame}`;
  byId("summary").textContent = `${count("draw", "draw")}, ${count("clear", "clear")}, ${count("copy", "copy call")}. ` +
    `d3d9gl ${head.version} on ${head.renderer}`;
  byId("finished").hidden = events.at(-1)?.kind !== "present";
  if (isDamaged) notice("This capture is incomplete: a file could not be written, memory ran out, or the GPU was lost.");
  if (firstWithoutPixels < Infinity) {
    notice(`Left out${isDamaged ? "" : `, to stay within ${limit}`}: the pixels of events ${firstWithoutPixels} to ${events.length}.`);
  }
  if (totals.eventsLeftOut) {
    notice(`Left out: the last ${counted(totals.eventsLeftOut, "event")}. A capture has at most ${counted(head.maxEvents, "event")}, within ${limit}.`);
  }
  if (partly.length) notice(`Left out, to stay within ${limit}: the larger levels of ${counted(partly.length, "texture")}.`);
}

async function main() {
  try {
    const capture = new Capture(JSON.parse(byId("records").textContent));
    showSummary(capture);
    const page = new Page(capture);
    await capture.loadPixels((part) => byId("message").textContent = `Loading\u2026 ${Math.round(100 * part)}%`);
    byId("message").textContent = "This frame has no events.";
    page.start();
  } catch (error) {
    notice(`This capture cannot be read; the program may have ended before the frame did. ${error.message}`);
    console.error(error);
  }
  document.body.classList.add("ready");
}

main();
