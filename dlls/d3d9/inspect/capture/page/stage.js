// Where the picture lies in the window: zooming, panning, and the pixel under the mouse.

class Stage {
  constructor(onPick) {
    this.node = byId("stage");
    this.size = [1, 1];
    this.node.onwheel = (wheel) => {
      wheel.preventDefault();
      this.zoomAbout(this.pointOf(wheel), wheel.deltaY < 0 ? 1.25 : 0.8);
    };
    this.node.onpointerdown = (press) => {
      this.drag = {from: this.pointOf(press), corner: this.corner};
      this.node.setPointerCapture(press.pointerId);
    };
    this.node.onpointermove = (move) => this.drag && this.pan(this.pointOf(move));
    this.node.onpointerup = (release) => {
      if (this.drag && !this.drag.hasMoved && !release.button) onPick(this.pixelAt(this.pointOf(release)));
      this.drag = null;
    };
    new ResizeObserver(() => this.isFitted && this.fit()).observe(this.node);
    this.fit();
  }

  pointOf({clientX, clientY}) {
    const {left, top} = this.node.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  pixelAt(point) {
    return point.map((at, i) => Math.floor((at - this.corner[i]) / this.zoom));
  }

  resize({width, height}) {
    if (width === this.size[0] && height === this.size[1]) return;
    this.size = [width, height];
    this.fit();
  }

  fit() {
    const room = [this.node.clientWidth, this.node.clientHeight];
    const zoom = Math.min(...room.map((length, i) => Math.max(length, 1) / this.size[i]));
    this.zoom = zoom > 2 ? Math.floor(zoom) : zoom;
    this.moveTo(room.map((length, i) => Math.round((length - this.zoom * this.size[i]) / 2)));
    this.isFitted = true;
  }

  zoomAbout(point, factor) {
    const zoom = Math.min(Math.max(this.zoom * factor, 0.05), 128), ratio = zoom / this.zoom;
    this.zoom = zoom;
    this.moveTo(point.map((at, i) => at - (at - this.corner[i]) * ratio));
  }

  pan(point) {
    const shift = point.map((at, i) => at - this.drag.from[i]);
    this.drag.hasMoved ||= Math.hypot(...shift) > 4;
    if (this.drag.hasMoved) this.moveTo(this.drag.corner.map((at, i) => at + shift[i]));
  }

  moveTo(corner) {
    this.corner = corner;
    this.isFitted = false;
    byId("picture").style.transform = `translate(${corner[0]}px, ${corner[1]}px) scale(${this.zoom})`;
    byId("picture").classList.toggle("reduced", this.zoom < 1);
    this.markPixel(this.pixel);
  }

  markPixel(pixel) {
    this.pixel = pixel;
    byId("cursor").hidden = !pixel;
    if (!pixel) return;
    const [left, top] = pixel.map((at, i) => `${this.corner[i] + at * this.zoom}px`), width = `${Math.max(this.zoom, 1)}px`;
    Object.assign(byId("cursor").style, {left, top, width, height: width});
  }
}
