// Starting and closing a roll call, and taking a PAR face to face.

import { areas, board, confirmation } from "../board.js";
import { does } from "../buttons.js";
import { h } from "../dom.js";
import { choiceSheet, numbers } from "./forms.js";

export const startSheet = () => ({
  title: "Start a PAR",
  body: [
    h("p.lead", "This starts the clock. Ask for the PAR on the radio as well."),
    h(
      ".choices",
      does("All units", { type: "start_par" }, "primary"),
      areas().map((area) => does(area, { type: "start_par", area })),
    ),
  ],
});

export const closeSheet = ({ number, outstanding }) =>
  choiceSheet(
    "Close the PAR with crews outstanding",
    ["Starting a new PAR", "Called in error", "Kept on another board"],
    "Another reason",
    (reason) => ({ type: "close_par", roll_call: number, reason }),
    `There is no PAR from ${outstanding.join(", ")}. Closing accounts for nobody. Why close it?`,
  );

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
