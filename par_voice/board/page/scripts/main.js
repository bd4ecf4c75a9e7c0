// Draws the whole page from the state, each time that the station or the viewer changes it.

import { banners } from "./alerts.js";
import { board, change, notify } from "./board.js";
import { button, does, noteGuardedPlaces } from "./buttons.js";
import { h, patch } from "./dom.js";
import { header, playbackBar, warnings } from "./header.js";
import { icon } from "./icons.js";
import { scene } from "./scene.js";
import { shiftScreen } from "./shift/screens.js";
import { keepSounding, unblock } from "./sound.js";
import { isLost, keepConnected } from "./station.js";
import { applyTheme } from "./theme.js";
import { panel, tabs } from "./traffic.js";

const [app, dialog, lost] = ["app", "sheet", "lost"].map((id) => document.getElementById(id));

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
  patch(app, [
    header(),
    banners(),
    warnings(),
    screen ? h(".screen", screen) : h(".columns", scene(width), tabs(), panel()),
    playbackBar(),
    !sheet && notice(),
  ]);
  if (!screen) widthWatcher.observe(app.querySelector("main"));
  drawSheet(sheet);
  noteGuardedPlaces();
};

function drawSheet(sheet) {
  if (!sheet) {
    board.sheet = null;
    dialog.close();
    dialog.replaceChildren();
    return;
  }
  const close = button(icon("close"), () => change({ sheet: null }), "", { "aria-label": "Close" });
  const body = h(".body", { "data-key": sheet.title }, sheet.body);
  patch(dialog, [h(".top", h("h2", sheet.title), close), board.notice?.bad && notice(), body]);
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
  const before = board.state;
  const known = new Set(before?.alerts.map((alert) => alert.id));
  if (state.alerts.some((alert) => alert.urgent && !known.has(alert.id))) {
    board.sheet = board.screen = null; // nothing may cover a new alarm
    app.querySelector(".banners")?.scrollTo(0, 0);
  }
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

function watch() {
  keepConnected(onState, onPulse);
  if (!isLost()) lost.close();
  else if (!lost.open) lost.showModal(); // over any sheet, which keeps what was typed in it
  noteGuardedPlaces();
  keepSounding(isLost());
}

function stayAwake() {
  if (!document.hidden) navigator.wakeLock?.request().catch(() => {});
}

dialog.addEventListener("cancel", () => change({ sheet: null }));
dialog.addEventListener("click", (event) => event.target === dialog && change({ sheet: null }));
document.addEventListener("click", unblock);
document.addEventListener("visibilitychange", stayAwake);
lost.close(); // the page comes with it open, in case this script never runs
applyTheme();
stayAwake();
watch();
setInterval(watch, 100);
