// Pictures of textures, and which texel of a cube a direction selects.

// In Direct3D's order. `across` gives the point on the face, each from -1 to 1 from its top left corner.
const FACES = [
  {name: "+X", area: "right", across: (x, y, z) => [-z, -y]},
  {name: "-X", area: "left", across: (x, y, z) => [z, -y]},
  {name: "+Y", area: "top", across: (x, y, z) => [x, z]},
  {name: "-Y", area: "bottom", across: (x, y, z) => [x, -z]},
  {name: "+Z", area: "front", across: (x, y, z) => [x, -y]},
  {name: "-Z", area: "back", across: (x, y, z) => [-x, -y]},
];

// Null for a direction that selects nothing.
function pointOnCube(direction) {
  const sizes = direction.map(Math.abs), longest = Math.max(...sizes);
  if (!(longest > 0 && longest < Infinity)) return null;
  const axis = sizes.lastIndexOf(longest), face = 2 * axis + (direction[axis] < 0);
  const [u, v] = FACES[face].across(...direction.map((value) => value / longest)).map((value) => (value + 1) / 2);
  return {face, u, v};
}

function texelOf({u, v}, size) {
  return [u, v].map((value) => Math.min(Math.floor(value * size), size - 1));
}

function pictureOf(name, level, width, isUnwritten) {
  const title = isUnwritten ? "never written" : level.isPictured ? name : "left out, for its size";
  const className = isUnwritten ? "unwritten" : "";
  if (!level.isPictured) {
    const style = {width: `${width}px`, height: `${Math.min(width * level.height / level.width, 256)}px`};
    return element("div", {className: `missing ${className}`, title, style});
  }
  // It has its shape before it is loaded, so that nothing moves then.
  const style = {aspectRatio: `auto ${level.width} / ${level.height}`};
  return element("a", {href: `${name}.png`, target: "_blank"},
    element("img", {className, src: `${name}.png`, loading: "lazy", width, alt: name, title, style}));
}

function texelMark(point, size) {
  const [left, top, width] = [...texelOf(point, size), 1].map((texels) => `${100 * texels / size}%`);
  return element("div", {className: "texel", style: {left, top, width, height: width}});
}

function crossOf(texture, index, width, point) {
  const level = texture.levels[index];
  return div("cross", FACES.map(({name, area}, face) =>
    element("div", {className: "face", style: {gridArea: area}},
      width >= 32 && element("b", {}, name),
      pictureOf(`texture${texture.id}-face${face}-level${index}`, level, width, level.unwritten >> face & 1),
      point?.face === face && texelMark(point, level.width))));
}

function levelPicture(texture, index, width) {
  const level = texture.levels[index];
  if (texture.isCube) return crossOf(texture, index, width);
  return pictureOf(`texture${texture.id}-level${index}`, level, width, level.unwritten);
}

function figure(picture, caption) {
  return element("figure", {}, picture, element("figcaption", {}, caption));
}

function texturePreview(texture) {
  const index = Math.max(texture.levels.findIndex((level) => level.isPictured), 0), {width, height} = texture.levels[0];
  return levelPicture(texture, index, texture.isCube ? 24 : Math.ceil(Math.min(72 * width / height, 144)));
}

function everyLevel(texture) {
  const widest = texture.isCube ? 128 : Math.min(Math.max(texture.levels[0].width, 64), 256);
  const levels = texture.levels.map((level, index) =>
    figure(levelPicture(texture, index, Math.max(widest >> index, 24)), `level ${index}, ${level.width}x${level.height}`));
  const pictured = texture.levels.find((level) => level.isPictured);
  const alpha = texture.hasAlpha && figure(pictureOf(`texture${texture.id}-alpha`, pictured, widest), "alpha");
  return [paragraph("faint", texture.facts), div("row", levels, alpha)];
}

function samplerName(slot) {
  return slot < 16 ? `sampler ${slot}` : `vertex sampler ${slot - 16}`;
}
