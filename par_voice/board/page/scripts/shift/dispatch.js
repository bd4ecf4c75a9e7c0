// New incident: an address, the responding units and a start time. During one, it adds to it.

import { board, onScene, onStandby } from "../board.js";
import { button } from "../buttons.js";
import { h } from "../dom.js";
import { field } from "../sheets/forms.js";
import { send } from "../station.js";
import { byName, counted, people } from "../words.js";
import { choice, matches, panel, ridingList, screen, searchField, show } from "./parts.js";

const MINUTES_BACK = [0, 2, 5, 10, 15, 30];

const blank = () => ({ name: "", search: "", units: [], command: null, ric: null, minutes: 0 });
let draft = blank();
let draftFor = null; // an incident's id. One begun on standby outlasts a mayday that interrupts it

function edit(changes) {
  Object.assign(draft, changes);
  board.draw();
}

export function dispatchScreen() {
  const { station } = board.state;
  if (draftFor !== station.incident && !(draftFor === null && station.unasked)) draft = blank();
  draftFor = station.incident;
  const here = new Set(onScene().map((unit) => unit.name));
  const listed = (ridingList()?.units ?? []).filter(({ unit }) => !here.has(unit));
  const chosen = draft.units.flatMap((name) => listed.filter(({ unit }) => unit === name));
  const found = listed
    .filter((each) => matches(draft.search, each.unit, ...each.aliases))
    .sort((one, other) => byName(one.unit, other.unit));
  const takeFirst = (event) => {
    event.preventDefault();
    if (!draft.search || !found.length) return;
    event.target.querySelector("input").value = "";
    edit({ search: "", units: [...new Set([...draft.units, found[0].unit])] });
  };
  return screen(
    onStandby() ? "New incident" : "Address and units",
    h(
      ".dispatch",
      h(
        ".stack",
        field("Address or name", "name", {
          value: draft.name || station.name,
          maxlength: 120,
          "data-first": onStandby() && "",
          oninput: (event) => edit({ name: event.target.value }),
        }),
        h(
          "form",
          { onsubmit: takeFirst },
          searchField("Search units", draft.search, (search) => edit({ search })),
        ),
        h(".pick", found.map(unitButton)),
        ridingList() && !found.length && h("p.empty", whyNone(listed)),
      ),
      h(".stack.chosen", onStandby() && startTime(), responding(chosen), finish(chosen)),
    ),
  );
}

const whyNone = (listed) =>
  `${listed.length ? "No unit matches" : "No units are waiting on the riding list"}. ` +
  "Any unit can be checked in on the board.";

function unitButton({ unit, people: crew }) {
  const picked = draft.units.includes(unit);
  const toggle = () =>
    edit({ units: picked ? draft.units.filter((each) => each !== unit) : [...draft.units, unit] });
  const label = [h("strong", unit), h("small", people(crew.length))];
  return choice(label, picked, toggle, "", { "data-key": unit, "aria-label": unit });
}

/** The riding list's own Command and RIC stand until another is tapped. */
function responding(chosen) {
  const role = ({ unit, role: listedAs }, name, label) => {
    const other = name === "ric" ? "command" : "ric";
    const holds = draft[name] === unit || (listedAs === name && !draft[name] && draft[other] !== unit);
    const toggle = () =>
      edit({
        [name]: draft[name] === unit ? null : unit,
        [other]: draft[other] === unit ? null : draft[other],
      });
    return choice(label, holds, toggle, "", { "aria-label": `${unit} is ${label}` });
  };
  const line = (each) =>
    h(
      "li.row",
      { "data-key": each.unit },
      h("p", h("strong", each.unit)),
      role(each, "command", "Command"),
      role(each, "ric", board.state.station.team),
    );
  const none = h("p.hint", "Tap each unit that is responding. Others can be checked in later.");
  return panel("Responding", chosen.length ? h("ul.stack", chosen.map(line)) : none);
}

function startTime() {
  const { now, station } = board.state;
  const taken = station.kept.filter((at) => at >= now - draft.minutes * 60).length;
  const option = (minutes) =>
    choice(minutes ? `${minutes} min ago` : "Now", minutes === draft.minutes, () => edit({ minutes }));
  const hint = draft.minutes
    ? `Takes in ${counted(taken, "earlier transmission")}.`
    : "Set it back to take in earlier traffic.";
  return panel("Start time", h(".times", MINUTES_BACK.map(option)), h("p.hint", hint));
}

function finish(chosen) {
  const { incident } = board.state.station;
  const units = chosen.map(({ unit }) => unit);
  const ifChosen = (unit) => (units.includes(unit) ? unit : null);
  const go = async () => {
    const { name, command, ric, minutes } = draft;
    const dispatch = { name, units, command: ifChosen(command), ric: ifChosen(ric) };
    const done = incident
      ? await send(`/api/incidents/${incident}`, dispatch)
      : await send("/api/incidents", { ...dispatch, set_back: minutes * 60 });
    if (!done) return;
    draft = blank();
    if (incident) show(null); // a new incident shows its board as soon as its state comes
  };
  const verb = incident ? "Save" : "Start";
  const label = units.length ? `${verb} with ${counted(units.length, "unit")}` : verb;
  return h(".finish", button(label, go, "primary"));
}
