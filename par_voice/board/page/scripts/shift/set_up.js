// The first run's steps, which Set-up later shows together.

import { board, notify, onStandby } from "../board.js";
import { button } from "../buttons.js";
import { h } from "../dom.js";
import { level } from "../header.js";
import { testAlarm } from "../sound.js";
import { address, send } from "../station.js";
import { choice, fetched, panel, screen } from "./parts.js";
import { isPreviewing, ridingListEditor } from "./riding_list.js";

const METER_EVERY = 200; // ms

const settings = fetched("/api/set-up", () => board.state.board_id);
let step = 0;
let changing = false; // the input, when one has been chosen before
let meters = null;
let metering = false;

const hasInput = () => Object.keys(board.state.levels).length > 0;

async function choose(choices) {
  const reply = await send("/api/set-up", choices);
  await settings.refresh();
  return reply;
}

const STEPS = [
  { name: "Radio", title: "Choose the radio input", draw: input, next: () => hasInput() && "Next" },
  { name: "Alarm", title: "Hear the alarm", draw: alarm, next: () => "Next" },
  {
    name: "Crews",
    title: "Load the riding list",
    draw: ridingListEditor,
    next: () => board.state.station.riding_list.units > 0 && "Next",
  },
  { name: "Policy", title: "Choose when a PAR is due", draw: policy, next: () => "Start standing by" },
];

export function firstRunScreen() {
  if (!settings()) return h(".shift");
  const go = (to) => {
    if (to === STEPS.length) return choose({ done: true });
    step = to;
    board.draw();
  };
  const { title, draw, next } = STEPS[step];
  const onward = button(next() || "Skip for now", () => go(step + 1), next() ? "primary" : "");
  const marker = ({ name }, place) => choice(`${place + 1} ${name}`, place === step, () => go(place));
  return h(
    ".shift.first-run",
    h(".title", h("h1", "Set up this station")),
    h(".stages", STEPS.map(marker)),
    panel(title, draw()),
    !(draw === ridingListEditor && isPreviewing()) && h(".finish", onward),
  );
}

export const setUpScreen = () =>
  screen(
    "Set-up",
    settings() && [
      panel("Radio input", input()),
      panel("Alarm", alarm()),
      panel("Policy", policy()),
      h("p.hint", `Settings and incidents are kept in ${settings().folder}`),
    ],
  );

function input() {
  const present = h(".present", Object.entries(board.state.levels).map(level));
  const advice = "Have somebody talk on the radio. The bar should jump, and stop short of its end.";
  if (settings().piped) return [h("p.lead", advice), present];
  if (hasInput() && !changing) {
    const change = () => {
      changing = true;
      board.draw();
    };
    return [h("p.lead", advice), present, h(".row", button("Choose another input", change))];
  }
  keepMetering();
  const option = ({ name, device, level: decibels }) => {
    const take = async () => {
      changing = !(await choose({ device }));
      board.draw();
    };
    return button(level([name, decibels]), take, "meter", { "data-key": device });
  };
  return [
    h("p.lead", "Plug the radio in, and have somebody talk on it. Tap the bar that jumps."),
    h(".stack.meters", meters?.inputs.map(option)),
    !meters?.inputs.length &&
      h("p.empty", meters ? meters.trouble || "No sound input is plugged in." : "Looking…"),
  ];
}

/** For as long as the meters are in view. The station closes them when nobody asks. */
async function keepMetering() {
  if (metering) return;
  metering = true;
  do {
    const response = await fetch(address("/api/set-up/levels")).catch(() => null);
    meters = response?.ok ? await response.json() : null;
    board.draw();
    await new Promise((wake) => setTimeout(wake, METER_EVERY));
  } while (document.querySelector(".meters") && !document.hidden);
  metering = false;
}

function alarm() {
  const { speakers, has_voice } = settings();
  const test = () => {
    testAlarm();
    if (onStandby()) choose({ test_alarm: true });
  };
  const option = ({ device, chosen }) => choice(device, chosen, () => choose({ speaker: device }));
  const lead = has_voice
    ? "This page sounds a tone, and the station speaks. Turn both up until an engine cannot drown them."
    : "The station has no speaker, so only this page will sound. Keep it open, and turn it up.";
  return [
    h("p.lead", lead),
    h(".row", button("Sound the alarm", test, "danger")),
    speakers.length > 1 && [
      h("p.hint", "Choose where the station speaks. Never choose an output that is wired to a radio."),
      h(".choices.wide", speakers.map(option)),
    ],
  ];
}

function policy() {
  const { policies, policy: chosen } = settings();
  const option = ({ name, policy: value, interval_minutes, team }) => {
    const take = async () => {
      const done = await choose({ policy: value });
      if (done && !onStandby()) notify({ text: "It will apply from the next incident." });
    };
    const interval = interval_minutes ? `PAR every ${interval_minutes} min` : "No timed PAR";
    const label = [h("strong", name), h("small", `${interval} · ${team}`)];
    return choice(label, value === chosen, take, "tile");
  };
  return [
    h("p.lead", "Choose the policy that is nearest to your department's. If in doubt, keep default."),
    h(".choices.wide", policies.map(option)),
  ];
}
