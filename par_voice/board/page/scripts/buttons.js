// Buttons that several views share.

import { board, change, mayAct } from "./board.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";
import { play } from "./sound.js";
import { act } from "./station.js";

const STEADY = 700; // ms that a guarded button must have stood still
let places = new Map();

export const button = (label, onclick, style = "", more = {}) =>
  h(`button.${style}`, { type: "button", onclick, ...more }, label);

/** Changes only what the open sheet holds. */
export function choice(label, chosen, choose) {
  const tap = () => {
    choose();
    board.draw();
  };
  return button(label, tap, "", { "aria-pressed": chosen !== null && `${chosen}` });
}

/** The next two are left out for a viewer who may not act. */
export const does = (label, action, style = "") =>
  mayAct() && button(label, () => act(action), style);

export const opens = (label, makeSheet, style = "") =>
  mayAct() && button(label, () => change({ sheet: makeSheet() }), style);

/**
 * For what one tap must not do by mistake. Cards and banners move as the radio talks, so the
 * button ignores a tap that was aimed at whatever stood in its place a moment ago.
 */
export function guarded(label, action, style = "") {
  const meaning = JSON.stringify([board.state.board_id, action]);
  const tap = () => performance.now() - places.get(meaning)?.since > STEADY && act(action);
  return button(label, tap, style, { "data-guard": meaning });
}

/** Call after each drawing, and often in between. */
export function noteGuardedPlaces() {
  const before = places;
  places = new Map();
  for (const element of (document.querySelector("dialog[open]") ?? document).querySelectorAll(
    "[data-guard]",
  )) {
    const [meaning, place] = [element.dataset.guard, `${element.offsetLeft} ${element.offsetTop}`];
    const old = before.get(meaning);
    places.set(meaning, old?.place === place ? old : { place, since: performance.now() });
    element.ariaDisabled = String(performance.now() - places.get(meaning).since <= STEADY);
  }
}

export const playButton = (clip, label = "") =>
  clip != null &&
  button([icon("play"), label], () => play(clip), "play", { "aria-label": label || "Play" });
