// The records that the library wrote into the page, linked up.

class Capture {
  constructor(records) {
    this.events = [];
    this.canvases = new Map();
    this.layers = new Map();
    this.rows = new Map();
    this.textures = new Map();
    this.listings = new Map();
    // The first event whose pixels were not recorded; the later ones have none either.
    this.firstWithoutPixels = Infinity;
    this.totals = records.find((record) => record.type === "totals") ?? {files: 0, eventsLeftOut: 0};

    let labels = [], markers = [];
    const addEvent = (event) => this.addEvent({...event, labels, markers: markers.splice(0)});
    const readers = {
      head: (record) => this.head = record,
      end: (record) => this.isDamaged = record.damaged,
      canvas: (record) => this.canvases.set(record.id, new Canvas(record)),
      layer: (record) => this.addLayer(record),
      row: (record) => this.rows.set(record.id, record),
      texture: (record) => this.textures.set(record.id, record),
      listing: (record) => this.listings.set(record.program, [...this.listings.get(record.program) ?? [], record]),
      open: (record) => labels = [...labels, record],
      close: () => labels = labels.slice(0, -1),
      marker: (record) => markers.push(record.label),
      contents: (record) => this.addChange(record, 0),
      write: (record) => addEvent({kind: "write", call: "Written by a lock or the like", hasPixels: 1, outputs: [record]}),
      event: addEvent,
    };
    for (const record of records) readers[record.type]?.(record);
  }

  addLayer(record) {
    if (record.file < this.totals.files) this.layers.set(record.id, new Layer(record));
    else this.endPixels();
  }

  endPixels() {
    this.firstWithoutPixels = Math.min(this.firstWithoutPixels, this.events.length + 1);
  }

  addChange({canvas, layer}, number) {
    if (this.layers.has(layer)) this.canvases.get(canvas)?.changes.push({number, layer: this.layers.get(layer)});
  }

  addEvent(event) {
    if (!event.hasPixels) this.endPixels();
    event.number = this.events.length + 1;
    event.hasPixels = event.number < this.firstWithoutPixels;
    event.outputs = event.outputs.filter((output) => this.canvases.has(output.canvas));
    for (const output of event.outputs) {
      if (event.hasPixels) this.addChange(output, event.number);
      output.canvas = this.canvases.get(output.canvas);
      if (event.hasPixels) output.canvas.events.push(event);
    }
    // A copy to what is no target belongs to the pass that it interrupts.
    event.target = event.outputs[0]?.canvas ?? this.events.at(-1)?.target;
    event.depth = event.outputs.find((output) => output.canvas.isDepth)?.canvas;
    event.wasProbed = event.hasPixels && "verdicts" in event;
    event.verdicts = event.wasProbed ? this.layers.get(event.verdicts) : undefined;
    this.events.push(event);
  }

  async loadPixels(onProgress) {
    const layers = [...this.layers.values()];
    let next = 0, done = 0;
    const work = async () => {
      while (next < this.totals.files) {
        const file = next++;
        await loadPixels(file, layers.filter((layer) => layer.file === file));
        onProgress(++done / this.totals.files);
      }
    };
    // So that one file is read while another is unpacked.
    await Promise.all([work(), work()]);
  }

  stateOf(event) {
    return (event.rows ?? []).map((id) => this.rows.get(id)).filter(Boolean);
  }
}
