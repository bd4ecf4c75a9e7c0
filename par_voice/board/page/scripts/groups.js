// The passports in their groups: those outstanding, then the hazard area, then the rest.

import { board, groupOf, onScene, openRollCall } from "./board.js";
import { h } from "./dom.js";
import { passport } from "./passport.js";
import { byName, people, unique } from "./words.js";

const CROWDED = 14; // past this many units in view, passports are slim
const MOST_COLUMNS = 8;
const URGENCY = ["missing", "unconfirmed", "waiting"];

export function sides(width) {
  const outstanding = board.state.units.filter(isOutstanding).sort(byUrgency);
  const inView = (unit) => !board.area || unit.assignment === board.area;
  // A missing crew is shown to everyone, whatever area they have narrowed the view to.
  const first = outstanding.filter((unit) => inView(unit) || unit.status === "missing");
  const rest = onScene().filter((unit) => inView(unit) && !outstanding.includes(unit));
  if (first.length + rest.length === 0) return h("p.empty", "No unit is checked in here yet.");

  const fitting = Math.floor(width / (width < 500 ? 175 : 200));
  const layout = {
    crowded: first.length + rest.length > CROWDED,
    columns: Math.min(Math.max(fitting, 1), MOST_COLUMNS),
  };
  const side = (title, name, units, draw) =>
    units.length > 0 &&
    h(`section.side.${name}`, span(name, units, layout), h("h2", title), draw(units, layout));
  const inside = rest.filter((unit) => unit.place === "hazard");
  const outside = rest.filter((unit) => unit.place !== "hazard");
  return h(
    `.sides.${layout.crowded ? "crowded" : "roomy"}`,
    { "data-span": layout.columns },
    side(`Outstanding · ${first.length}`, "outstanding", first, checklist),
    side("Hazard area", "hazard", inside, groups),
    side("Outside", "outside", outside, groups),
  );
}

const span = (key, units, { columns }) => ({
  "data-key": key,
  "data-span": Math.min(units.length, columns),
});

function checklist(units, { crowded }) {
  const card = (unit) => passport(unit, true, crowded && unit.status === "waiting");
  return h(".cards", units.map(card));
}

function groups(units, layout) {
  const longest = Math.max(4, Math.ceil(units.length / layout.columns));
  const card = (unit) => passport(unit, false, layout.crowded);
  const group = ([name, members]) =>
    (layout.crowded ? pieces(members, longest) : [members]).map((piece, place) =>
      h(
        "section.group",
        span(`${name} ${place}`, piece, layout),
        h("h4", h("span", name), h("small", place ? "continued" : headcount(name))),
        h(".cards", piece.map(card)),
      ),
    );
  return h(".groups", grouped(units).map(group));
}

const isOutstanding = (unit) =>
  unit.status === "missing" ||
  unit.status === "unconfirmed" ||
  (openRollCall()?.outstanding.includes(unit.name) ?? false);

const byUrgency = (one, other) =>
  URGENCY.indexOf(one.status) - URGENCY.indexOf(other.status) ||
  (one.deadline ?? 0) - (other.deadline ?? 0) ||
  byName(one.name, other.name);

function grouped(units) {
  const order = [board.state.policy.team, "Staging", "Rehab", "Command"];
  const supervisorFirst = (one, other) =>
    (other.role === "supervisor") - (one.role === "supervisor") || byName(one.name, other.name);
  return unique(units.map(groupOf))
    .sort((one, other) => order.indexOf(one) - order.indexOf(other) || byName(one, other))
    .map((name) => [name, units.filter((unit) => groupOf(unit) === name).sort(supervisorFirst)]);
}

/** Of the whole group, with any crews that are shown among the outstanding. */
function headcount(group) {
  const units = onScene().filter((unit) => groupOf(unit) === group);
  const counts = units.map((unit) => (unit.place === "hazard" ? unit.inside : unit.crew));
  return people(counts.reduce((sum, count) => sum + count, 0));
}

/** A long group of slim passports goes on in the next column. */
const pieces = (units, longest) =>
  Array.from({ length: Math.ceil(units.length / longest) }, (_, place) =>
    units.slice(place * longest, (place + 1) * longest),
  );
