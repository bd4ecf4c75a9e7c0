// Giving units their places and roles, one tap each.

import { OUTSIDE_JOBS, board, onScene, unitNamed } from "../board.js";
import { button, choice } from "../buttons.js";
import { h } from "../dom.js";
import { perform } from "../station.js";
import { byName, crewOf } from "../words.js";
import { otherField, part, usualAreas } from "./forms.js";

export const unassigned = () =>
  onScene()
    .filter((unit) => unit.place === "staging" && !unit.assignment && !unit.role)
    .map((unit) => unit.name)
    .sort(byName);

/** Every place and role that a unit can be given. `give` performs the action. */
export function assignments({ name: unit, assignment, role, place }, give, supervising = false) {
  const assign = (area) =>
    supervising
      ? { type: "set_role", unit, role: "supervisor", area }
      : { type: "assign", unit, area };
  const option = (label, chosen, action) =>
    button(label, () => give(action), "", { "aria-pressed": `${chosen}` });
  const job = (area) => option(area, area === assignment, assign(area));
  const standBy = {
    type: "set_role",
    unit,
    role: "ric",
    area: place === "hazard" ? "Staging" : "",
  };
  return [
    part("Assign inside", usualAreas().map(job)),
    part("Assign outside", [
      option("Command", role === "command", { type: "transfer_command", unit }),
      option(board.state.policy.team, role === "ric", standBy),
      OUTSIDE_JOBS.map(job),
    ]),
    otherField("Another area", (area) => give(assign(area))),
  ];
}

/** Goes through the units that have no job yet, and closes after the last. */
export function assignEachSheet() {
  const done = new Set();
  let supervising = false;
  const next = (name) => {
    done.add(name);
    supervising = false;
  };
  const waiting = unassigned();
  return () => {
    const unit = unitNamed(waiting.find((name) => !done.has(name)));
    if (!unit) return null;
    const give = async (action) => {
      if (await perform(action)) next(unit.name);
      board.draw();
    };
    return {
      title: `Assign ${unit.name} (${done.size + 1}/${waiting.length})`,
      body: [
        h(
          ".row",
          h("p", crewOf(unit)),
          choice("As supervisor", supervising, () => (supervising = !supervising)),
          choice("Skip", null, () => next(unit.name)),
        ),
        assignments(unit, give, supervising),
      ],
    };
  };
}
