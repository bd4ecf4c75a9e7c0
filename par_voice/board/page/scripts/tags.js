// The parts of a passport that its card and its sheet both show.

import { board, entryOf } from "./board.js";
import { button } from "./buttons.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";
import { play } from "./sound.js";
import { clock, nameOf } from "./words.js";

const FRESH = 120; // seconds for which a finished roll call's credits are shown in full colour
const BASES = { readback: "readback", supervisor: "supervisor", manual: "by hand" };

/** White for a chief, red for an officer and yellow for the rest, as the tags are. */
function colour({ rank, name }) {
  if (/chief/i.test(rank)) return "chief";
  if (/capt|lieut|officer/i.test(rank)) return "officer";
  return rank || name ? "firefighter" : "unnamed";
}

export function tag(person, unit) {
  const rank = { Firefighter: "FF", Lieutenant: "Lt", Captain: "Capt", Engineer: "Eng" };
  const note = person.missing ? "Missing" : person.outside && [icon("outside"), "Outside"];
  const about = [rank[person.rank] ?? person.rank, person.agency].filter(Boolean).join(" · ");
  return h(
    `span.tag.${colour(person)}.${person.outside ? "inverted" : ""}.${person.missing ? "lost" : ""}`,
    h("span.name", nameOf(person, unit)),
    h("small", about),
    note && h("small.note", note),
  );
}

export function statusBar(unit) {
  const { now, roll_call } = board.state;
  const entry = entryOf(unit);
  if (unit.status === "accounted") {
    const old = roll_call.closed_at !== null && now - roll_call.closed_at > FRESH;
    const ago = `${Math.floor((now - entry.at) / 60)} min ago`;
    const parts = [
      icon("accounted"),
      h("b", entry.count === null ? "PAR" : `PAR ${entry.count}`),
      h("small", old ? ago : (BASES[entry.basis] ?? `at ${clock(entry.at)}`)),
    ];
    const looks = `status.accounted.${old ? "old" : ""}`;
    if (entry.clip === null) return h(`.${looks}`, parts);
    const more = { title: "Play the answer" };
    return button([parts, h("span.playable", icon("play"))], () => play(entry.clip), looks, more);
  }
  const closed = unit.status === "waiting" && unit.deadline === null;
  const words = { waiting: "Waiting", unconfirmed: "Unconfirmed", missing: "Missing" };
  const left = unit.deadline === null ? null : Math.ceil(unit.deadline - now);
  const late = left <= board.state.policy.deploy_seconds - board.state.policy.overdue_seconds;
  return h(
    `.status.${unit.status}.${left !== null && late ? "late" : ""}`,
    icon(unit.status),
    h("b", closed ? "No PAR" : words[unit.status]),
    left !== null && h("time.countdown", clock(left)),
  );
}

export function timeInPlace(unit) {
  const { now } = board.state;
  const past = unit.limit_at !== null && now >= unit.limit_at;
  const spent = clock(now - unit.since);
  if (unit.place === "hazard") {
    const inside = h("span", past && icon("warning"), h("span.word", "Inside"), spent);
    return h(`p.time.${past ? "over" : ""}`, inside, h("span.word", unit.entry_point));
  }
  if (unit.place === "rehab") return h("p.time", `${past ? "Rested" : "Resting"} ${spent}`);
  return unit.place === "away" && h("p.time", "Not checked in");
}
