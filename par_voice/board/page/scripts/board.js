// What the page knows: the station's state, and this viewer's own choices.

import { byName, unique } from "./words.js";

export const ALARMS = ["par_negative", "mayday", "distress", "evacuation"]; // kinds of message
export const OUTSIDE_JOBS = ["Staging", "Rehab", "Lobby", "Water supply"];

export const board = {
  state: null, // as /api/state gives it
  area: decodeURIComponent(location.hash.slice(1)), // the one area shown, if narrowed
  tab: "board",
  screen: null, // which of the station's screens has been asked for
  sheet: null, // the view of the open sheet, which is called at every drawing
  unfolded: null, // the ids of the maydays shown in full, once the viewer has chosen
  notice: null, // { text, undo, bad }
  muted: false,
  lost: true, // the station is not answering, so the state is old
  draw: () => {},
};

export function change(choices) {
  Object.assign(board, choices);
  board.draw();
}

export function notify(notice) {
  change({ notice });
  setTimeout(() => board.notice === notice && change({ notice: null }), 7000);
}

/** A playback can be silenced, but not changed. */
export const mayAcknowledge = () => board.state.can_act && !board.lost;
export const mayAct = () => mayAcknowledge() && !board.state.playback;

export const onStandby = () => board.state.station?.standby ?? false;

export const onScene = () => board.state.units.filter((unit) => unit.place !== "away");

export const insideFirst = () =>
  onScene().sort(
    (one, other) =>
      (other.place === "hazard") - (one.place === "hazard") || byName(one.name, other.name),
  );

export const maydayNumbered = (id) => board.state.maydays.find((mayday) => mayday.id === id);

/** A stale answer keeps its status, so the status alone never earns a tick. */
export const isGood = ({ status, stale }) => status === "accounted" && !stale;
export const isStale = ({ status, stale }) => status === "accounted" && stale;

export const unitNamed = (name) => board.state.units.find((unit) => unit.name === name);

export const areas = () => unique(onScene().map((unit) => unit.assignment)).sort(byName);

export function groupOf(unit) {
  if (unit.place === "hazard") return unit.assignment || "No assignment";
  if (unit.place === "rehab") return "Rehab";
  if (unit.role === "ric") return board.state.policy.team;
  if (["command", "accountability"].includes(unit.role)) return "Command";
  const job = unit.assignment.toLowerCase();
  return OUTSIDE_JOBS.find((each) => each.toLowerCase() === job) ?? "Staging";
}

export const openRollCall = () =>
  board.state.roll_call?.closed_at === null ? board.state.roll_call : null;

/** A unit's line in the latest roll call, if it has one. */
export function entryOf(unit) {
  const entries = board.state.roll_call?.units ?? {};
  return Object.hasOwn(entries, unit.name) ? entries[unit.name] : null;
}

/** A confirmation names the roll call and the standing in view when it was begun. */
export const confirmation = (unit) => ({
  type: "confirm",
  unit: unit.name,
  roll_call: entryOf(unit) ? board.state.roll_call.number : null,
  seen: unit.status ?? "waiting",
  seen_why: unit.why,
});
