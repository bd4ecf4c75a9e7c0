// The sheets that change one person on the riding list.

import { board, change, notify } from "../board.js";
import { button, opens } from "../buttons.js";
import { h } from "../dom.js";
import { field, submit } from "../sheets/forms.js";
import { send } from "../station.js";
import { nameOf } from "../words.js";
import { matches, ridingList, searchField } from "./parts.js";

const SHOWN = 12;

const member = ({ name, rank, agency }) => ({ name, rank, agency });

async function make(wanted, done) {
  if (!(await send("/api/riding-list/people", wanted))) return;
  change({ sheet: null });
  notify({ text: done });
}

/** `then` is given the person, and the form's data. */
function personForm(then, label, { name, rank } = {}, ...more) {
  const onsubmit = (event) => {
    event.preventDefault();
    const data = new FormData(event.target);
    then({ name: data.get("name"), rank: data.get("rank") }, data);
  };
  const fields = [field("Name", "name", { required: true, value: name }), field("Rank", "rank", { value: rank })];
  return h("form", { onsubmit }, more, h(".row", fields, submit(label)));
}

/** With no unit, it adds a unit with its first person. */
export const addSheet = (unit) => () => {
  const add = (person, data) => {
    const to = unit ?? data.get("unit").trim();
    make({ change: "add", unit: to, person }, `${person.name} is on ${to}`);
  };
  const callSign = !unit && field("Call sign", "unit", { required: true });
  return {
    title: unit ? `Add a person to ${unit}` : "Add a unit and its officer",
    body: personForm(add, "Add", {}, callSign),
  };
};

export const personSheet = (crew, seat) => () => {
  const [unit, who, name] = [crew.unit, member(seat), nameOf(seat, { tags: crew.people })];
  const rename = (person) => make({ change: "rename", unit, who, person }, `${person.name} is on ${unit}`);
  const remove = () => make({ change: "remove", unit, who }, `${name} is off ${unit}`);
  const left = crew.people.length - 1;
  const removeSheet = () => ({
    title: `Take ${name} off ${unit}?`,
    body: [
      h("p.lead", left ? `${unit} will have a crew of ${left}.` : `${unit} will leave the list.`),
      h(".choices", button("Take off", remove, "danger")),
    ],
  });
  return {
    title: `${name}, ${unit}`,
    body: [
      personForm(rename, "Rename", who),
      h(
        ".choices",
        opens("Swap", () => swapSheet(unit, who, name)),
        opens("Remove", () => removeSheet),
      ),
    ],
  };
};

function swapSheet(unit, who, name) {
  let search = "";
  const swap = (person, other_unit) =>
    make({ change: "swap", unit, who, person, other_unit }, `${person.name} is on ${unit}`);
  const onsearch = (typed) => {
    search = typed;
    board.draw();
  };
  return () => {
    const others = ridingList()
      .units.filter((crew) => crew.unit !== unit)
      .flatMap((crew) => crew.people.map((person) => [member(person), crew.unit]))
      .filter(([person, theirs]) => person.name && matches(search, person.name, theirs));
    const other = ([person, theirs]) =>
      button([person.name, h("small", theirs)], () => swap(person, theirs), "other");
    return {
      title: `Swap ${name} on ${unit}`,
      body: [
        h("h3", "For somebody who is not on the list"),
        personForm((person) => swap(person, null), "Swap"),
        who.name && [
          h("h3", "Or change places with"),
          searchField("Search people", search, onsearch),
          h(".choices", others.slice(0, SHOWN).map(other)),
        ],
      ],
    };
  };
}
