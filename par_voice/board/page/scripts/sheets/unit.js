// Everything that is done with one passport.

import { board, change, confirmation, entryOf, mayAct, onScene, unitNamed } from "../board.js";
import { button, does, opens, playButton } from "../buttons.js";
import { h } from "../dom.js";
import { act } from "../station.js";
import { statusBar, tag, timeInPlace } from "../tags.js";
import { clock, nameOf } from "../words.js";
import { choiceSheet, field, form, numbers, submit, usualAreas } from "./forms.js";

const SIDES = ["Side A", "Side B", "Side C", "Side D"];

export function unitSheet(name) {
  const unit = unitNamed(name);
  if (!unit) return null;
  const person = (each) =>
    button(tag(each, unit), () => change({ sheet: personSheet(unit, each) }), "person", {
      disabled: !mayAct(),
    });
  const part = (title, buttons) => mayAct() && [h("h3", title), h(".choices", buttons)];
  return {
    title: [name, unit.assignment].filter(Boolean).join(" · "),
    body: [
      unit.status && statusBar(unit),
      unit.why && h("p.lead", unit.why),
      timeInPlace(unit),
      lastHeard(unit.last_heard),
      h(".choices.people", unit.tags.map(person)),
      part("PAR", parButtons(unit)),
      part("Move", moveButtons(unit)),
      part("Crew", crewButtons(unit)),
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
  ];
}

function moveButtons({ name: unit, place, status }) {
  const ways = [...SIDES, ...onScene().map((each) => each.entry_point)];
  const way = (type, title) =>
    choiceSheet(title, ways, "Another entry point", (entry_point) => ({ type, unit, entry_point }));
  const assign = (area) => ({ type: "assign", unit, area });
  const release = (reason) => ({ type: "release", unit, reason });
  const reasons = ["Never on scene", "Seen to leave"];
  return [
    opens("Assign", () => choiceSheet(`Assign ${unit} to`, usualAreas(), "Another area", assign)),
    opens(place === "hazard" ? "Entry point" : "Enter", () => way("enter", `${unit} goes in by`)),
    place === "hazard" && opens("Leave", () => way("leave", `${unit} comes out by`)),
    place !== "rehab" && does("Rehab", { type: "send_to_rehab", unit }),
    [null, "accounted"].includes(status)
      ? does("Release", release(""))
      : opens("Release", () =>
          choiceSheet(`Release ${unit}`, reasons, "Another reason", release, "It has no PAR. Why?"),
        ),
  ];
}

const crewButtons = (unit) => [
  opens("Role", () => roleSheet(unit)),
  opens("Crew size", () => sizeSheet(unit)),
  unit.parent
    ? does(`Rejoin ${unit.parent}`, { type: "rejoin", unit: unit.name })
    : unit.crew > 1 && opens("Split a team", () => splitSheet(unit)),
];

export function countSheet(unit) {
  const confirm = confirmation(unit);
  const fits = (count) => count === unit.inside || count === unit.crew;
  const choice = (count) => does(`${count}`, { ...confirm, count }, fits(count) ? "primary" : "");
  const lead = unit.crew
    ? `The passport has ${unit.crew}. Fewer than ${unit.inside} calls for the ${board.state.policy.team}.`
    : "This sets the size of the crew.";
  return () => ({
    title: `How many has ${unit.name} counted?`,
    body: [h("p.lead", lead), h(".choices.numbers", numbers(1, unit.crew || 8).map(choice))],
  });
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

function roleSheet({ name: unit, assignment }) {
  const roles = [
    ["", "Working crew"],
    ["ric", board.state.policy.team],
    ["supervisor", `Supervisor of ${assignment || "its area"}`],
    ["accountability", "Accountability officer"],
  ];
  const choice = ([role, label]) => does(label, { type: "set_role", unit, role });
  return () => ({ title: `${unit} is`, body: h(".choices", roles.map(choice)) });
}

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

function personSheet(unit, person) {
  const who = { unit: unit.name, tag: person.id };
  const others = () => onScene().filter((each) => each.name !== unit.name);
  const moveTo = ({ name: to }) => button(to, () => act({ type: "move_person", ...who, to }));
  const invert = { type: "invert_tag", ...who, outside: !person.outside };
  return () => ({
    title: `${nameOf(person, unit)}, ${unit.name}`,
    body: [
      h(
        ".choices",
        does(person.outside ? "Back with the crew" : "Invert tag: stays outside", invert),
        person.missing
          ? does("Found", { type: "mark_found", ...who }, "primary")
          : does("Missing", { type: "mark_missing", ...who }, "danger"),
      ),
      h("h3", "Move, once both officers and Command agree, to"),
      h(".choices", others().map(moveTo)),
    ],
  });
}
