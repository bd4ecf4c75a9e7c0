// Draws the whole page from the state, each time that the station or the viewer changes it.

import { banners, titleOf } from "./alerts.js";
import { board, change, notify } from "./board.js";
import { button, does, noteGuardedPlaces } from "./buttons.js";
import { retryStayingAwake, stayAwake } from "./device.js";
import { h, patch } from "./dom.js";
import { isCrowded } from "./groups.js";
import { header, playbackBar } from "./header.js";
import { icon } from "./icons.js";
import { showLoss } from "./lost.js";
import { maydays } from "./mayday.js";
import { scene } from "./scene.js";
import { shiftBar, shiftScreen } from "./shift/screens.js";
import { keepSounding, unblock } from "./sound.js";
import { keepConnected } from "./station.js";
import { applyTheme } from "./theme.js";
import { panel, tabs } from "./traffic.js";
import { warnings } from "./warnings.js";

const MAYDAY_WIDTH = 420; // as in layout.css

const [app, dialog] = ["app", "sheet"].map((id) => document.getElementById(id));

let width = app.clientWidth; // of the space that the passports have
const widthWatcher = new ResizeObserver(([{ target }]) => {
  if (target.offsetWidth === width || !target.isConnected) return;
  width = target.offsetWidth;
  requestAnimationFrame(board.draw);
});

board.draw = () => {
  if (!board.state) return;
  const sheet = board.sheet?.();
  const screen = shiftScreen();
  app.dataset.tab = board.tab;
  app.classList.toggle("tight", isTight());
  document.title = titleOfTab();
  const work = [
    banners(),
    warnings(),
    !screen && shiftBar(),
    screen ? h(".screen", screen) : h(".columns", scene(width), tabs(), panel()),
  ];
  patch(app, [
    header(),
    h(".stage", maydays(), h(".desk", work)),
    playbackBar(),
    !sheet && notice(),
  ]);
  if (!screen) widthWatcher.observe(app.querySelector("main"));
  drawSheet(sheet);
  noteGuardedPlaces();
};

/** Whether the passports need the room that the traffic would take. */
function isTight() {
  const panels = Math.min(board.state.maydays.length, 2);
  if (isCrowded()) return innerWidth - panels * MAYDAY_WIDTH < 1800;
  return panels > 0 && innerWidth - panels * MAYDAY_WIDTH < 940;
}

/** So that a hidden tab shows which one is sounding. */
function titleOfTab() {
  const alarm = board.state.alerts.find((alert) => alert.urgent);
  return alarm ? `${titleOf(alarm).toUpperCase()} ${alarm.units.join(", ")}` : "Status board";
}

function drawSheet(sheet) {
  if (!sheet) {
    board.sheet = null;
    dialog.close();
    dialog.replaceChildren();
    return;
  }
  const close = button(icon("close"), () => change({ sheet: null }), "", { "aria-label": "Close" });
  const body = h(".body", { "data-key": sheet.title }, sheet.body);
  const top = h(".top", h("h2", sheet.title), close);
  const lost = board.lost && h("p.notice.bad", "Not connected to the station. This is not live.");
  patch(dialog, [top, lost, board.notice?.bad && notice(), body]);
  if (!dialog.open) dialog.showModal();
}

function notice() {
  const { text, undo, bad } = board.notice ?? {};
  return (
    text &&
    h(
      `.notice.${bad ? "bad" : ""}`,
      { role: "status" },
      h("p", text),
      undo && does("Undo", { type: "undo", action: undo }),
    )
  );
}

/** What a new state calls for beyond being drawn. */
function onState(state) {
  const before = board.state?.board_id === state.board_id ? board.state : null;
  if (!before) board.sheet = board.notice = null; // they were another incident's
  const known = new Set(before?.alerts.map((alert) => alert.id));
  if (state.alerts.some((alert) => alert.urgent && !known.has(alert.id))) {
    board.sheet = board.screen = null; // nothing may cover a new alarm
    app.querySelector(".banners")?.scrollTo(0, 0);
  }
  const ids = (each) => String(each?.maydays.map((mayday) => mayday.id));
  if (ids(state) !== ids(before)) board.unfolded = null;
  if (state.roll_call?.number !== before?.roll_call?.number) {
    app.querySelector("main")?.scrollTo(0, 0);
  }
  const deed = state.log.at(-1);
  if (before && deed && deed.id > (before.log.at(-1)?.id ?? 0)) {
    notify({ text: deed.text, undo: deed.undoable && deed.id });
  }
  change({ state });
}

/** To spare the battery, most pulses draw only the header, which holds the levels. */
function onPulse(pulse) {
  const slow = ({ now, warnings, playback }) =>
    JSON.stringify([Math.floor(now), warnings, playback]);
  const unchanged = slow(pulse) === slow(board.state);
  Object.assign(board.state, pulse);
  if (unchanged) patch(app.querySelector("header"), [...header().childNodes]);
  else board.draw();
}

function receive(news) {
  try {
    if ("version" in news) onState(news);
    else onPulse(news);
  } finally {
    keepSounding(); // now, and not at the next tick, which a hidden tab may be slow to get
  }
}

function watch() {
  keepConnected(receive);
  keepSounding();
  showLoss();
  noteGuardedPlaces();
}

/** The second half of a double tap lands on whatever the first half has just opened. */
function ignoreDoubleTap(event) {
  if (event.detail < 2 || event.target.closest("label")) return;
  event.stopImmediatePropagation();
  event.preventDefault();
}

dialog.addEventListener("click", ignoreDoubleTap, { capture: true });
dialog.addEventListener("cancel", () => change({ sheet: null }));
dialog.addEventListener("click", (event) => event.target === dialog && change({ sheet: null }));
document.addEventListener("click", unblock);
document.addEventListener("click", retryStayingAwake);
document.addEventListener("visibilitychange", stayAwake);
applyTheme();
stayAwake();
watch();
setInterval(watch, 100);
new Worker("/page/scripts/ticker.js").onmessage = watch;
