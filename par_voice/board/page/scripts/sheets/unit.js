// Everything that is done with one passport.

import { board, change, entryOf, isGood, mayAct, unitNamed } from "../board.js";
import { button, does, opens, playButton } from "../buttons.js";
import { h } from "../dom.js";
import { act } from "../station.js";
import { statusBar, tag, timeInPlace } from "../tags.js";
import { clock } from "../words.js";
import { assignments } from "./assign.js";
import { choiceSheet, field, form, numbers, part, submit, usualPosts } from "./forms.js";
import { addPersonSheet, personSheet } from "./person.js";
import { countSheet } from "./roll_call.js";

export function unitSheet(name) {
  const unit = unitNamed(name);
  if (!unit) return null;
  const person = (each) =>
    button(tag(each, unit), () => change({ sheet: personSheet(unit, each) }), "person", {
      disabled: !mayAct(),
    });
  return {
    title: [name, unit.assignment].filter(Boolean).join(" · "),
    body: [
      unit.status && statusBar(unit),
      unit.why && h("p.lead", unit.why),
      timeInPlace(unit),
      lastHeard(unit.last_heard),
      h(".choices.people", unit.tags.map(person)),
      mayAct() && [
        part("PAR", parButtons(unit)),
        part("Move", moveButtons(unit)),
        assignments(unit, act),
        part("Crew", crewButtons(unit)),
      ],
    ],
  };
}

const lastHeard = (heard) =>
  heard &&
  h(".row", h("p", `Last heard ${clock(heard.at)}: `, h("q", heard.text)), playButton(heard.clip));

function parButtons(unit) {
  const { name, status } = unit;
  const credited = ["accounted", "unconfirmed"].includes(entryOf(unit)?.status);
  const roll_call = board.state.roll_call?.number;
  return [
    does("Ask for PAR", { type: "start_par", unit: name }),
    opens("Face to face", () => countSheet(unit)),
    credited && does("Take credit back", { type: "take_back", unit: name, roll_call }),
    status === "missing" && does("All found", { type: "mark_found", unit: name }, "primary"),
    does("Member missing", { type: "mark_missing", unit: name }, "danger"),
    does("Mayday", { type: "declare_mayday", unit: name }, "danger"),
  ];
}

function moveButtons({ name: unit, place, status, stale }) {
  const way = (type, title) =>
    choiceSheet(title, usualPosts(), "Another way", (entry_point) => ({ type, unit, entry_point }));
  const release = (reason) => ({ type: "release", unit, reason });
  const reasons = ["Never on scene", "Seen to leave"];
  return [
    opens(place === "hazard" ? "Entry point" : "Enter", () => way("enter", `${unit} goes in by`)),
    place === "hazard" && opens("Leave", () => way("leave", `${unit} comes out by`)),
    status === null || isGood({ status, stale })
      ? does("Release", release(""))
      : opens("Release", () =>
          choiceSheet(`Release ${unit}`, reasons, "Another reason", release, "It has no PAR. Why?"),
        ),
  ];
}

function crewButtons(passport) {
  const { name: unit, role, assignment, radio_failed, parent, crew } = passport;
  const becomes = (label, role) => does(label, { type: "set_role", unit, role });
  const radio = { type: "set_radio", unit, failed: !radio_failed };
  return [
    role !== "supervisor" && assignment && becomes(`Supervises ${assignment}`, "supervisor"),
    role !== "" && becomes("Working crew again", ""),
    opens("Add a person", () => addPersonSheet(passport)),
    opens("Crew size", () => sizeSheet(passport)),
    parent
      ? does(`Rejoin ${parent}`, { type: "rejoin", unit })
      : crew > 1 && opens("Split a team", () => splitSheet(passport)),
    does(radio_failed ? "Radio works again" : "Radio failed", radio),
  ];
}

const sizeSheet = (unit) => () => ({
  title: `People on ${unit.name}'s passport`,
  body: [
    h("p.lead", "A smaller crew loses its last tags. To keep a name, move that person instead."),
    h(
      ".choices.numbers",
      numbers(1, Math.max(8, unit.crew + 2)).map((crew) =>
        does(`${crew}`, { type: "set_crew", unit: unit.name, crew }),
      ),
    ),
  ],
});

function splitSheet(unit) {
  const box = (each) =>
    h(
      "label.tick",
      h("input", { type: "checkbox", name: "tags", value: each.id }),
      tag(each, unit),
    );
  const split = (data) => ({
    type: "split",
    unit: unit.name,
    tags: data.getAll("tags").map(Number),
    radio: data.get("radio"),
  });
  return () => ({
    title: `Who leaves ${unit.name} as a team?`,
    body: form(
      split,
      h(".choices.people", unit.tags.map(box)),
      h(".row", field("The team's radio ID, if known", "radio"), submit("Split")),
    ),
  });
}
