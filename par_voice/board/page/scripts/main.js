// Draws the whole page from the state, each time that the station or the viewer changes it.

import { banners } from "./alerts.js";
import { board, change, notify } from "./board.js";
import { button, does, noteGuardedPlaces } from "./buttons.js";
import { h, patch } from "./dom.js";
import { header, playbackBar, warnings } from "./header.js";
import { icon } from "./icons.js";
import { scene } from "./scene.js";
import { keepSounding, unblock } from "./sound.js";
import { isLost, keepConnected } from "./station.js";
import { applyTheme } from "./theme.js";
import { panel, tabs } from "./traffic.js";

const [app, dialog, lost] = ["app", "sheet", "lost"].map((id) => document.getElementById(id));

board.draw = () => {
  if (!board.state) return;
  const sheet = board.sheet?.();
  const width = app.querySelector("main")?.clientWidth || app.clientWidth;
  app.dataset.tab = board.tab;
  patch(app, [
    header(),
    banners(),
    warnings(),
    h(".columns", scene(width), tabs(), panel()),
    playbackBar(),
    !sheet && notice(),
  ]);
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
  const { text, until, undo, bad } = board.notice ?? {};
  return (
    performance.now() < until &&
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
    board.sheet = null; // nothing may cover a new alarm
    app.querySelector(".banners")?.scrollTo(0, 0);
  }
  if (state.roll_call?.number !== before?.roll_call?.number) {
    app.querySelector("main")?.scrollTo(0, 0);
  }
  const deed = state.log.at(-1);
  if (before && deed && deed.id > (before.log.at(-1)?.id ?? 0)) {
    notify({ text: deed.text, undo: deed.undoable && deed.id });
  }
  return state;
}

function watch() {
  keepConnected(onState);
  lost.hidden = !isLost();
  app.inert = isLost();
  if (isLost() && dialog.open) change({ sheet: null });
  keepSounding(isLost());
}

function stayAwake() {
  if (!document.hidden) navigator.wakeLock?.request().catch(() => {});
}

dialog.addEventListener("cancel", () => change({ sheet: null }));
dialog.addEventListener("click", (event) => event.target === dialog && change({ sheet: null }));
document.addEventListener("click", unblock);
document.addEventListener("visibilitychange", stayAwake);
applyTheme();
stayAwake();
watch();
setInterval(watch, 100);
