// The side panel: the radio traffic, and the log of what people did. The newest comes first.

import { titleOf } from "./alerts.js";
import { ALARMS, board, change } from "./board.js";
import { button, does, playButton } from "./buttons.js";
import { h } from "./dom.js";
import { clock } from "./words.js";

const MARKED = [...ALARMS, "par_request", "par_report", "denial", "retraction", "benchmark"];

export function tabs() {
  const shown = board.tab;
  const tab = (name, label) =>
    button(label, () => change({ tab: name }), name, { "aria-pressed": `${name === shown}` });
  const last = board.state.traffic.at(-1);
  return h(
    "nav",
    tab("board", "Board"),
    tab("traffic", "Traffic"),
    tab("log", "Log"),
    last && h("p.latest", h("time", clock(last.at)), " ", last.text),
  );
}

export const panel = () => h("aside", board.tab === "log" ? list(log()) : trafficList());

export const trafficList = () => list([...board.state.traffic].reverse().map(transmission));

const list = (lines) => (lines.length ? h("ol.lines", lines) : h("p.empty", "Nothing yet."));

function transmission({ at, text, channel, clip, doubtful, messages }) {
  const several = Object.keys(board.state.levels).length > 1;
  return h(
    `li.${doubtful ? "doubtful" : ""}`,
    { "data-key": `${at} ${channel}` },
    h(
      "div",
      h("p.about", h("time", clock(at)), several && h("span", channel), messages.map(meaning)),
      h("p.words", text || "(no words made out)", doubtful && text && " (unclear)"),
    ),
    playButton(clip),
  );
}

/** What the words were taken to mean. Only a passport says whether they earned a credit. */
function meaning({ kind, meaning, faint }) {
  const alarm = ALARMS.includes(kind) && !faint;
  return MARKED.includes(kind) && h(`mark.${alarm ? "alarm" : ""}`, meaning);
}

function log() {
  const deed = ({ id, at, text, undone, undoable }) =>
    h(
      `li.${undone ? "undone" : ""}`,
      { "data-key": `action ${id}` },
      h("div", h("p.about", h("time", clock(at))), h("p.words", text)),
      undoable && does("Undo", { type: "undo", action: id }),
    );
  const past = (alert) =>
    h(
      "li",
      { "data-key": `alert ${alert.id}` },
      h(
        "div",
        h("p.about", h("time", clock(alert.at)), h("mark", titleOf(alert))),
        h("p.words", `${alert.reason} Resolved at ${clock(alert.resolved_at)}.`),
      ),
      playButton(alert.clip),
    );
  const lines = [
    ...board.state.past_alerts.map((alert) => [alert.at, past(alert)]),
    ...board.state.log.map((each) => [each.at, deed(each)]),
  ];
  return lines
    .sort(([one], [other]) => one - other)
    .reverse()
    .map(([, line]) => line);
}
