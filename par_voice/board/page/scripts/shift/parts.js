// What the station's screens share.

import { board, change } from "../board.js";
import { button } from "../buttons.js";
import { h } from "../dom.js";
import { address, fetchJson } from "../station.js";

const RETRY = 3000; // ms
let visits = 0;

export function show(screen) {
  visits++;
  change({ screen, sheet: null });
  document.querySelector(".screen")?.scrollTo(0, 0);
  document.querySelector(".screen [data-first]")?.focus();
}

/**
 * A route's reply, for a view to draw from: null until it has come. It is fetched again on each
 * visit to a screen, and whenever `version()` changes.
 */
export function fetched(path, version = () => "") {
  let [value, wanted] = [null, null];
  const refresh = async () => {
    const asked = (wanted = `${visits} ${version()}`);
    const reply = await fetchJson(path);
    if (asked !== wanted) return;
    if (!reply) return setTimeout(() => (wanted = null), RETRY);
    value = reply;
    board.draw();
  };
  const read = () => {
    if (wanted !== `${visits} ${version()}` && !board.lost) refresh();
    return value;
  };
  return Object.assign(read, { refresh });
}

export const ridingList = fetched("/api/riding-list", () => board.state.station.riding_list.version);

export const screen = (title, ...body) =>
  h(
    ".shift",
    { "data-key": title },
    h(".title", button("Back", () => show(null)), h("h1", title)),
    body,
  );

export const panel = (title, ...body) =>
  h("section.panel", { "data-key": title }, h("h2", title), body);

export const choice = (label, chosen, onclick, style = "", more = {}) =>
  button(label, onclick, style, { "aria-pressed": `${chosen}`, ...more });

/** It opens in a tab of its own, so that the live board stays open and can sound. */
export const link = (label, path, style = "") =>
  h(`a.button.${style}`, { href: address(path), target: "_blank" }, label);

export const download = (label, path) =>
  h("a.button", { href: address(path), download: "" }, label);

export const searchField = (label, value, onsearch, more = {}) =>
  h("input.search", {
    type: "search",
    value,
    placeholder: label,
    "aria-label": label,
    autocomplete: "off",
    oninput: (event) => onsearch(event.target.value),
    ...more,
  });

const pieces = (text) => text.toLowerCase().match(/\p{L}+|\p{N}+/gu) ?? [];

/** Each piece that was typed begins a word of one name: "e5" finds Engine 5 and Engine 51. */
export const matches = (typed, ...names) =>
  names
    .map(pieces)
    .some((words) => pieces(typed).every((piece) => words.some((word) => word.startsWith(piece))));
