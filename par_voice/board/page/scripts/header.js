// What is always in view: the clocks, the people inside, the RIC, the strategy and the channels.

import { board, change, onStandby } from "./board.js";
import { button, opens } from "./buttons.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";
import { commandSheet } from "./sheets/command.js";
import { emergencySheet } from "./sheets/mayday.js";
import { menuSheet } from "./sheets/menu.js";
import { isBlocked } from "./sound.js";
import { steer } from "./station.js";
import { alarmLevel, capital, clock } from "./words.js";

const SPEEDS = [1, 2, 5, 10];

export function header() {
  const { levels } = board.state;
  return h(
    "header",
    onStandby() ? reading("Station", standbyWords(), "standby") : readings(),
    h(
      `.second.${onStandby() ? "short" : ""}`,
      !onStandby() && situation(),
      h(".levels", Object.entries(levels).map(level)),
      !board.state.station?.setting_up && opens("Emergency", () => emergencySheet, "emergency"),
    ),
    (isBlocked() || board.muted) &&
      button([icon("muted"), h("span", "Turn sound on")], () => change({ muted: false }), "mute", {
        "aria-label": "Turn sound on",
      }),
    button(icon("menu"), () => change({ sheet: menuSheet }), "menu", { "aria-label": "Menu" }),
  );
}

function standbyWords() {
  const { station, levels } = board.state;
  if (station.setting_up) return "Setting up";
  return Object.values(levels).every((each) => each === null) ? "Not listening" : "Standing by";
}

function readings() {
  const { now, people_inside, ric, policy } = board.state;
  return [
    reading("Inside", people_inside, "inside"),
    reading("Incident", clock(now), "elapsed"),
    nextPar(),
    reading(policy.team, ric.join(", ") || "None", ric.length ? "ric" : "ric.wrong"),
  ];
}

function situation() {
  const { station, title, command, strategy, alarm_level, benchmarks } = board.state;
  const dotted = (parts) => parts.filter(Boolean).join(" · ");
  const passed = benchmarks.filter(({ trigger }) => !["offensive", "defensive"].includes(trigger));
  const face = [
    h("small", dotted([command ? `IC ${command}` : "No IC", station?.name ?? title])),
    h(
      `b.${strategy}`,
      dotted([capital(strategy) || "No strategy", alarm_level && alarmLevel(alarm_level)]),
    ),
    h("span", dotted(passed.reverse().map(({ text, at }) => `${text} ${clock(at)}`))),
  ];
  return button(face, () => change({ sheet: commandSheet }), "situation");
}

const reading = (label, value, style) =>
  h(`.reading.${style}`, h("small", label), h("strong", String(value)));

function nextPar() {
  const { now, next_par_at, alerts, ended_at } = board.state;
  if (alerts.some((alert) => alert.kind === "par_due")) return reading("Next PAR", "Due", "wrong");
  if (ended_at !== null) return reading("Next PAR", "Ended", "next");
  return reading("Next PAR", next_par_at ? clock(Math.ceil(next_par_at - now)) : "–", "next");
}

export function level([name, decibels]) {
  const bar =
    decibels === null
      ? h("b.dead", "Dead")
      : h("progress", { max: 60, value: Math.max(0, decibels + 60), "aria-label": name });
  return h(".level", h("small", name || "Radio"), bar);
}

export function playbackBar() {
  const { playback, now, can_act } = board.state;
  if (!playback) return null;
  const { paused, speed, length } = playback;
  const speedButton = (each) =>
    button(`${each}×`, () => steer({ speed: each }), "", { "aria-pressed": `${each === speed}` });
  return h(
    "fieldset.playback",
    { disabled: !can_act },
    button(icon(paused ? "play" : "pause"), () => steer({ paused: !paused }), "primary", {
      "aria-label": paused ? "Resume" : "Pause",
    }),
    h("b", `Replay ${clock(now)} / ${clock(length)}`),
    h("input", {
      type: "range",
      max: Math.ceil(length),
      value: Math.floor(now),
      "aria-label": "Position",
      onchange: (event) => steer({ at: Number(event.target.value) }),
    }),
    SPEEDS.map(speedButton),
  );
}
