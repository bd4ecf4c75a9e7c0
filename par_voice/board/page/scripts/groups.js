// The passports in their groups: those outstanding, then the hazard area, then the rest.

import { OUTSIDE_JOBS, board, groupOf, onScene, openRollCall } from "./board.js";
import { h } from "./dom.js";
import { passport } from "./passport.js";
import { byName, people, total, unique } from "./words.js";

const CROWDED = 14; // past this many units in view, passports are slim
const SMALL_GROUP = 3;
const MOST_COLUMNS = 8;
const HEADING = 0.5; // a group's heading is this high, in slim passports
const URGENCY = ["missing", "unconfirmed", "waiting"];

const inView = (unit) => !board.area || unit.assignment === board.area;

export const isCrowded = () => onScene().filter(inView).length > CROWDED;

export function sides(width) {
  const outstanding = board.state.units.filter(isOutstanding).sort(byUrgency);
  // A missing crew is shown to everyone, whatever area they have narrowed the view to.
  const first = outstanding.filter((unit) => inView(unit) || unit.status === "missing");
  const rest = onScene().filter((unit) => inView(unit) && !outstanding.includes(unit));
  if (first.length + rest.length === 0) return h("p.empty", "No unit is checked in here yet.");

  const shown = first.length + rest.length;
  const fitting = (least) => Math.min(Math.max(Math.floor(width / least), 1), MOST_COLUMNS);
  const crowded = isCrowded() || (board.state.maydays.length > 0 && shown > fitting(200));
  const columns = fitting(width < 500 ? 175 : crowded ? 205 : 200);
  // A few whole passports stand beside the slim ones, and not above them.
  const few = first.length <= columns / 3 && first.every((unit) => unit.status !== "waiting");
  const beside = crowded && few ? first.length : 0;
  const side = (title, name, units, room, draw) => {
    const taken = crowded ? room : Math.min(units.length, room);
    const attributes = { "data-key": name, "data-span": taken };
    return (
      units.length > 0 && h(`section.side.${name}`, attributes, h("h2", title), draw(units, taken))
    );
  };
  const groups = crowded ? groupsInColumns : groupsInRows;
  const inside = rest.filter((unit) => unit.place === "hazard");
  const outside = rest.filter((unit) => unit.place !== "hazard");
  return h(
    `.sides.${crowded ? "crowded" : "roomy"}.${beside ? "beside" : ""}`,
    { "data-span": columns },
    side(`Outstanding · ${first.length}`, "outstanding", first, beside || columns, (units) =>
      checklist(units, crowded),
    ),
    side("Hazard area", "hazard", inside, columns - beside, groups),
    side("Outside", "outside", outside, columns - beside, groups),
  );
}

function checklist(units, crowded) {
  const card = (unit) => passport(unit, true, crowded && unit.status === "waiting");
  return h(".cards", units.map(card));
}

const heading = (name, aside) => h("h4", h("span", name), h("small", aside));

function groupsInRows(units, columns) {
  const group = ([name, members]) =>
    h(
      "section.group",
      { "data-key": name, "data-span": Math.min(members.length, columns) },
      heading(name, headcount(name)),
      h(
        ".cards",
        members.map((unit) => passport(unit, false, false)),
      ),
    );
  return h(".groups", grouped(units).map(group));
}

/** Slim passports run down one column and on into the next, as low as the width allows. */
function groupsInColumns(units, columns) {
  let [height, filled] = [1, null];
  do filled = fill(grouped(units), (height += HEADING));
  while (filled.length > columns);
  const piece = ({ name, members, continued }) =>
    h(
      "section.group",
      { "data-key": name },
      heading(name, continued ? "continued" : headcount(name)),
      members.map((unit) => passport(unit, false, true)),
    );
  return h(
    ".groups",
    { "data-span": Math.max(filled.length, Math.min(columns, 4)) },
    filled.map((pieces) => h(".column", pieces.map(piece))),
  );
}

/** Columns of this height, each a list of pieces of groups. A small group is not divided. */
function fill(groups, height) {
  const columns = [];
  let room = 0;
  for (const [name, all] of groups) {
    for (let placed = 0; placed < all.length;) {
      const whole = all.length <= SMALL_GROUP && HEADING + all.length <= height;
      const least = whole ? all.length : Math.min(all.length - placed, 2);
      if (room < HEADING + least) {
        columns.push([]);
        room = height;
      }
      const members = all.slice(placed, placed + Math.floor(room - HEADING));
      columns.at(-1).push({ name, members, continued: placed > 0 });
      placed += members.length;
      room -= HEADING + members.length;
    }
  }
  return columns;
}

const isOutstanding = (unit) =>
  unit.status === "missing" ||
  unit.status === "unconfirmed" ||
  (openRollCall()?.outstanding.includes(unit.name) ?? false);

const byUrgency = (one, other) =>
  URGENCY.indexOf(one.status) - URGENCY.indexOf(other.status) ||
  (other.place === "hazard") - (one.place === "hazard") ||
  (one.deadline ?? 0) - (other.deadline ?? 0) ||
  byName(one.name, other.name);

function grouped(units) {
  const order = [board.state.policy.team, ...OUTSIDE_JOBS, "Command"];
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
  return people(total(counts));
}
