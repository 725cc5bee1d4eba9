// Whatever comes from the program reaches the page through these, as text and never as HTML.

const byId = (id) => document.getElementById(id);

// Children that are false, null or the like are skipped, and arrays are flattened.
function element(tag, {style = {}, ...properties}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  Object.assign(node.style, style);
  return fill(node, children);
}

function fill(node, ...children) {
  const fragment = new DocumentFragment();
  for (const child of children.flat(Infinity)) {
    if (child) fragment.append(child);
  }
  node.replaceChildren(fragment);
  return node;
}

const styled = (tag) => (className, ...children) => element(tag, {className}, children);
const div = styled("div"), span = styled("span"), paragraph = styled("p");

function link(text, onclick) {
  return element("button", {className: "link", onclick, title: text}, text);
}

function tableRow(name, value, className = "") {
  return element("tr", {className}, element("th", {}, name), element("td", {}, value));
}

const openFolds = new Set();

// Its contents are made when it is opened, and it stays open from one event to the next.
function fold(name, title, makeContents) {
  const summary = element("summary", {}, title);
  const node = element("details", {open: openFolds.has(name)}, summary, openFolds.has(name) && makeContents());
  node.ontoggle = () => {
    if (node.open && node.children.length === 1) fill(node, summary, makeContents());
    openFolds[node.open ? "add" : "delete"](name);
  };
  return node;
}

function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
