// Views build elements with `h`, and `patch` lays them over the page. Strings only ever become
// text nodes, so no name or transcript can be taken for markup.

const HANDLERS = ["onclick", "onchange", "oninput", "onsubmit"];

/** h("button.big", { onclick }, "Start") */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag || "div");
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  if (classes.length) element.className = classes.filter(Boolean).join(" ");
  for (const [name, value] of Object.entries(attributes)) {
    if (HANDLERS.includes(name)) element[name] = value;
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  element.append(...shown(rest));
  return element;
}

/** Keeps the elements that are already there, so that a tap or a half-typed name is not lost. */
export function patch(parent, children) {
  const wanted = shown(children).map((child) => (child instanceof Node ? child : new Text(child)));
  const spare = new Map();
  for (const node of parent.childNodes) {
    if (!spare.has(kind(node))) spare.set(kind(node), []);
    spare.get(kind(node)).push(node);
  }
  const nodes = wanted.map((node) => update(spare.get(kind(node))?.shift(), node));
  for (const node of [...spare.values()].flat()) node.remove();
  nodes.forEach((node, place) => {
    const there = parent.childNodes[place] ?? null;
    if (there !== node) parent.insertBefore(node, there);
  });
}

function update(old, node) {
  if (!old) return node;
  if (node instanceof Text) {
    if (old.data !== node.data) old.data = node.data;
    return old;
  }
  for (const { name } of [...old.attributes]) {
    if (!node.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of node.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  for (const name of HANDLERS) old[name] = node[name];
  if (node.type === "range" && !old.matches(":active")) old.value = node.value;
  patch(old, [...node.childNodes]);
  return old;
}

const kind = (node) => `${node.nodeName} ${node.dataset?.key ?? node.classList?.[0] ?? ""}`;

/** Views leave a thing out by giving null, false or "" in its place. */
export const shown = (children) =>
  children.flat(Infinity).filter((child) => child != null && child !== false && child !== "");
