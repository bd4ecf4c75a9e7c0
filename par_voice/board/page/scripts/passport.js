// One unit's passport.

import { board, change, confirmation, entryOf, openRollCall } from "./board.js";
import { button, guarded, opens, playButton } from "./buttons.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";
import { countSheet, unitSheet } from "./sheets/unit.js";
import { statusBar, tag, timeInPlace } from "./tags.js";

export function passport(unit, outstanding) {
  const open = () => change({ sheet: () => unitSheet(unit.name) });
  const heading = [h("h3", unit.name), h("span.strength", strength(unit))];
  return h(
    "article.passport",
    { "data-key": unit.name, "data-status": unit.status ?? "none" },
    button(
      [
        h(".heading", heading),
        subtitle(unit, outstanding),
        h(
          "ul.tags",
          unit.tags.map((each) => h("li", tag(each, unit))),
        ),
        timeInPlace(unit),
      ],
      open,
      "face",
    ),
    unit.status && h(".par", statusBar(unit), playButton(entryOf(unit)?.clip)),
    outstanding && unit.why && h("p.why", unit.why),
    outstanding && answer(unit),
  );
}

function strength(unit) {
  if (!unit.crew) return "?";
  return unit.inside === unit.crew ? `${unit.crew}` : `${unit.inside}+${unit.crew - unit.inside}`;
}

function subtitle(unit, outstanding) {
  const roles = {
    ric: board.state.policy.team,
    supervisor: "Supervisor",
    accountability: "Accountability",
  };
  const inItsGroup = !outstanding && (unit.place !== "staging" || unit.role === "command");
  const role = outstanding || unit.role !== "ric" || unit.place === "hazard" ? unit.role : "";
  const parts = [roles[role], !inItsGroup && unit.assignment].filter(Boolean);
  return parts.length > 0 && h("p.subtitle", parts.join(" · "));
}

/** One tap confirms a doubtful answer. With no answer to confirm, a person gives the count. */
function answer(unit) {
  if (unit.status !== "unconfirmed" || !unit.crew || !openRollCall()) {
    return opens("Face to face", () => countSheet(unit), "answer");
  }
  const count = entryOf(unit)?.count === unit.crew ? unit.crew : unit.inside || unit.crew;
  const label = [icon("accounted"), `Confirm ${count}`];
  return guarded(label, { ...confirmation(unit), count }, "answer.primary");
}
