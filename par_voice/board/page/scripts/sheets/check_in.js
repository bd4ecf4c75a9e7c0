// Checking in: a unit of the department's own, mutual aid, or a phantom company.

import { board, unitNamed } from "../board.js";
import { button, opens } from "../buttons.js";
import { h } from "../dom.js";
import { perform } from "../station.js";
import { byName } from "../words.js";
import { field, form, numbers, part, submit } from "./forms.js";

const SEARCHED_FROM = 12; // units

/** It stays open, with each unit in its place, so that a whole alarm is one tap a unit. */
export function checkInSheet() {
  const away = board.state.units.filter((unit) => unit.place === "away").map((unit) => unit.name);
  let wanted = [];
  const oninput = (event) => {
    wanted = event.target.value.toLowerCase().split(" ");
    board.draw();
  };
  const matches = (name) => wanted.every((word) => name.toLowerCase().includes(word));
  const checkIn = (unit) => {
    const here = unitNamed(unit)?.place !== "away";
    const more = { "aria-pressed": `${here}`, disabled: here };
    return button(unit, () => perform({ type: "check_in", unit }), "", more);
  };
  return () => ({
    title: "Check in",
    body: [
      away.length >= SEARCHED_FROM && field("Search", "search", { type: "search", oninput }),
      part("From the riding list", away.filter(matches).sort(byName).map(checkIn)),
      part("With a new passport", [
        opens("Mutual aid", () => newPassport("Mutual aid", "")),
        opens("Phantom company", () => newPassport("Phantom company", phantomName())),
      ]),
    ],
  });
}

/** In the nineties, to stay clear of the department's own numbers on the air. */
function phantomName() {
  let number = 91;
  while (unitNamed(`Company ${number}`)) number++;
  return `Company ${number}`;
}

function newPassport(title, name) {
  const checkIn = (data) => {
    const names = data.get("names").split(/[,;]/);
    const members = names.filter((each) => each.trim()).map((each) => ({ name: each }));
    const [unit, agency, crew] = [data.get("unit"), data.get("agency"), Number(data.get("crew"))];
    return { type: "check_in", unit, agency, crew, members };
  };
  return () => ({
    title,
    body: form(
      checkIn,
      // Enter in a field presses a form's first button, which must not choose a crew size.
      h("button", { type: "submit", disabled: true, hidden: true }),
      h(
        ".row",
        field("Call sign", "unit", { value: name, required: true }),
        field("Agency", "agency"),
      ),
      field("Names, officer first, with commas between", "names", { maxlength: 600 }),
      h("h3", "Tap the number of people to check in"),
      h(
        ".choices.numbers",
        numbers(1, 8).map((crew) => submit(`${crew}`, { name: "crew", value: crew })),
      ),
    ),
  });
}
