// Everything that is done with one name tag.

import { onScene } from "../board.js";
import { does, opens } from "../buttons.js";
import { h } from "../dom.js";
import { nameOf } from "../words.js";
import { field, form, part, submit } from "./forms.js";
import { postSheet } from "./officers.js";

const RANKS = ["Firefighter", "Engineer", "Lieutenant", "Captain", "Chief", "Paramedic"];

export function personSheet(unit, person) {
  const who = { unit: unit.name, tag: person.id };
  const name = nameOf(person, unit);
  const others = () => onScene().filter((each) => each.name !== unit.name);
  const moveTo = ({ name: to }) => does(to, { type: "move_person", ...who, to });
  const invert = { type: "invert_tag", ...who, outside: !person.outside };
  const rename = () => nameSheet(`Correct the name of ${name}`, "rename_person", who, person);
  const swap = () => nameSheet(`Who takes the place of ${name}?`, "swap_person", who);
  return () => ({
    title: `${name}, ${unit.name}`,
    body: [
      h(
        ".choices",
        does(person.outside ? "Back with the crew" : "Invert tag: stays outside", invert),
        person.post
          ? does(`Relieve at ${person.post}`, { type: "relieve_officer", ...who })
          : opens("Keeps accountability", () => postSheet(unit, person)),
        person.missing
          ? does("Found", { type: "mark_found", ...who }, "primary")
          : does("Missing", { type: "mark_missing", ...who }, "danger"),
      ),
      part("The passport is wrong", [
        opens("Correct the name", rename),
        opens("Swap for someone else", swap),
        opens("Remove", () => removeSheet(name, who)),
      ]),
      part("Move, once both officers and Command agree, to", others().map(moveTo)),
    ],
  });
}

export const addPersonSheet = ({ name: unit }) =>
  nameSheet(`Add a person to ${unit}`, "add_person", { unit });

const nameSheet =
  (title, type, who, { name, rank, agency } = {}) =>
  () => ({
    title,
    body: form(
      (data) => ({ type, ...who, ...Object.fromEntries(data) }),
      field("Name", "name", { value: name, required: true }),
      h(
        ".row",
        field("Rank", "rank", { value: rank, list: "ranks" }),
        field("Agency", "agency", { value: agency }),
        submit("Done"),
      ),
      h(
        "datalist",
        { id: "ranks" },
        RANKS.map((value) => h("option", { value })),
      ),
    ),
  });

const removeSheet = (name, who) => () => ({
  title: `Remove ${name} from ${who.unit}?`,
  body: [
    h("p.lead", "No PAR will expect this person again. Remove only someone who is not on scene."),
    h(".choices", does(`Remove ${name}`, { type: "remove_person", ...who }, "danger")),
  ],
});
