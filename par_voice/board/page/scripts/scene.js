// The board itself: the roll call, and the passports in their groups.

import { areas, board, change, onScene, openRollCall } from "./board.js";
import { button, does, opens, playButton } from "./buttons.js";
import { h } from "./dom.js";
import { passport } from "./passport.js";
import { checkInSheet } from "./sheets/check_in.js";
import { closeSheet, startSheet } from "./sheets/incident.js";
import { byName, clock, people, unique } from "./words.js";

const CROWDED = 14; // past this many units, name tags shrink to their colours
const MOST_COLUMNS = 8;
const URGENCY = ["missing", "unconfirmed", "waiting"];

export function scene(width) {
  const outstanding = board.state.units.filter(isOutstanding).sort(byUrgency);
  const inView = (unit) => !board.area || unit.assignment === board.area;
  // A missing crew is shown to everyone, whatever area they have narrowed the view to.
  const first = outstanding.filter((unit) => inView(unit) || unit.status === "missing");
  const rest = onScene().filter((unit) => inView(unit) && !outstanding.includes(unit));
  const crowded = first.length + rest.length > CROWDED;
  const fitting = Math.floor(width / (crowded || width < 500 ? 168 : 205));
  const columns = Math.min(Math.max(fitting, 1), MOST_COLUMNS);
  const side = (title, style, groups) =>
    groups.length > 0 &&
    h(
      `section.side.${style}`,
      { "data-key": style },
      h("h2", title),
      h(
        ".groups",
        groups.map(([name, units]) => group(name, units, columns, style === "outstanding")),
      ),
    );
  return h(
    `main.${crowded ? "crowded" : "roomy"}`,
    { "data-columns": columns },
    rollCallBar(),
    board.state.proposals.map(proposal),
    side(`Outstanding · ${first.length}`, "outstanding", first.length ? [["", first]] : []),
    side("Hazard area", "hazard", grouped(rest.filter((unit) => unit.place === "hazard"))),
    side("Outside", "outside", grouped(rest.filter((unit) => unit.place !== "hazard"))),
    first.length + rest.length === 0 && h("p.empty", "No unit is checked in here yet."),
  );
}

const isOutstanding = (unit) =>
  unit.status === "missing" ||
  unit.status === "unconfirmed" ||
  (openRollCall()?.outstanding.includes(unit.name) ?? false);

const byUrgency = (one, other) =>
  URGENCY.indexOf(one.status) - URGENCY.indexOf(other.status) ||
  (one.deadline ?? 0) - (other.deadline ?? 0) ||
  byName(one.name, other.name);

function groupOf(unit) {
  if (unit.place === "hazard") return unit.assignment || "No assignment";
  if (unit.place === "rehab") return "Rehab";
  if (unit.role === "ric") return board.state.policy.team;
  return ["command", "accountability"].includes(unit.role) ? "Command" : "Staging";
}

function grouped(units) {
  const order = [board.state.policy.team, "Staging", "Rehab", "Command"];
  const supervisorFirst = (one, other) =>
    (other.role === "supervisor") - (one.role === "supervisor") || byName(one.name, other.name);
  return unique(units.map(groupOf))
    .sort((one, other) => order.indexOf(one) - order.indexOf(other) || byName(one, other))
    .map((name) => [name, units.filter((unit) => groupOf(unit) === name).sort(supervisorFirst)]);
}

function group(name, units, columns, outstanding) {
  const count = (unit) => (unit.place === "hazard" ? unit.inside : unit.crew);
  const total = units.reduce((sum, unit) => sum + count(unit), 0);
  return h(
    "section.group",
    { "data-key": name, "data-span": Math.min(units.length, columns) },
    name && h("h4", h("span", name), h("small", people(total))),
    h(
      ".cards",
      units.map((unit) => passport(unit, outstanding)),
    ),
  );
}

function rollCallBar() {
  const { roll_call, now } = board.state;
  const entries = Object.values(roll_call?.units ?? {});
  const done = entries.length - (roll_call?.outstanding.length ?? 0);
  const open = openRollCall();
  let [title, aside] = ["No PAR yet", ""];
  if (open) {
    [title, aside] = [`PAR: ${done} of ${entries.length}`, `open ${clock(now - open.opened_at)}`];
  } else if (roll_call) {
    title = `Last PAR: ${done} of ${entries.length}`;
    aside = `${clock(now - roll_call.closed_at)} ago`;
  }
  return h(
    ".roll-call",
    h(
      ".tally",
      h("p", h("strong", title), h("small", aside)),
      open && h("progress", { max: entries.length, value: done, "aria-label": "Accounted for" }),
    ),
    areaChoice(),
    opens("Check in", checkInSheet),
    open && opens("Close PAR", () => closeSheet(open)),
    !open?.everyone && opens(open ? "Ask more" : "Start PAR", () => startSheet, "primary"),
  );
}

function areaChoice() {
  const narrow = (area) => {
    history.replaceState(null, "", `${location.search}#${encodeURIComponent(area)}`);
    change({ area, sheet: null });
  };
  const choice = (area) =>
    button(area || "All areas", () => narrow(area), "", { "aria-pressed": `${area === board.area}` });
  const sheet = () => ({ title: "Show", body: h(".choices", ["", ...areas()].map(choice)) });
  const label = board.area ? `Only ${board.area}` : "All areas";
  return button(label, () => change({ sheet }), board.area ? "narrowed" : "");
}

const proposal = ({ id, at, text, clip }) =>
  h(
    ".proposal",
    { "data-key": `proposal ${id}` },
    h("p", h("small", `Heard at ${clock(at)}`), h("b", `${text}?`)),
    playButton(clip),
    does("Dismiss", { type: "decide", proposal: id, accept: false }),
    does("Accept", { type: "decide", proposal: id, accept: true }, "primary"),
  );
