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
  const outside = person.outside && [icon("outside"), person.post || "Outside"];
  const note = person.missing ? "Missing" : outside || person.post;
  const about = [rank[person.rank] ?? person.rank, person.agency].filter(Boolean).join(" · ");
  return h(
    `span.tag.${colour(person)}.${person.outside ? "inverted" : ""}.${person.missing ? "lost" : ""}`,
    h("span.name", nameOf(person, unit)),
    h("small.about-person", about),
    note && h("small.note", note),
  );
}

/** An answer, good or stale. A tap plays it. */
function answerBar(unit) {
  const { now, roll_call } = board.state;
  const entry = entryOf(unit);
  const par = entry.count === null ? "PAR" : `PAR ${entry.count}`;
  const old = roll_call.closed_at !== null && now - roll_call.closed_at > FRESH;
  const ago = `${Math.floor((now - entry.at) / 60)} min ago`;
  const when = old ? ago : (BASES[entry.basis] ?? `at ${clock(entry.at)}`);
  const [looks, parts] = unit.stale
    ? ["stale", [icon("stale"), h("b", "Stale"), h("small", `from ${clock(entry.at)}`)]]
    : [`accounted.${old ? "old" : ""}`, [icon("accounted"), h("b", par), h("small", when)]];
  if (entry.clip === null) return h(`.status.${looks}`, parts);
  const face = [parts, h("span.playable", icon("play"))];
  return button(face, () => play(entry.clip), `status.${looks}`, { title: "Play the answer" });
}

export function statusBar(unit) {
  if (unit.status === "accounted") return answerBar(unit);
  const { now } = board.state;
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
