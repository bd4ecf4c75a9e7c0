// Declaring an emergency that the station did not hear, and correcting or clearing a mayday.

import { board, insideFirst, maydayNumbered, onStandby, unitNamed } from "../board.js";
import { does } from "../buttons.js";
import { h } from "../dom.js";
import { crewOf, unique } from "../words.js";
import { choiceSheet, part, usualAreas } from "./forms.js";

export const LUNAR = {
  location: "Location",
  unit: "Unit",
  name: "Name",
  assignment: "Assignment",
  air: "Air",
  resources: "Resources",
};
const HAZARDS = { collapse: "Collapse", flashover: "Flashover", sudden_hazard: "Sudden hazard" };

export const whose = ({ unit, lunar, could_be }) =>
  unique([lunar.unit?.text ?? unit, ...could_be]).join(" or ") || "Unit not known";

export function emergencySheet() {
  const mayday = (unit) => does(unit ?? "Unit not known", { type: "declare_mayday", unit });
  const hazard = ([trigger, label]) => does(label, { type: "mark_benchmark", trigger });
  return {
    title: "Declare an emergency",
    body: [
      h("p.lead", "The board does not transmit. Announce it on the radio."),
      onStandby() && h("p", "This starts an incident."),
      part("For everyone", [
        does("Abandon the building", { type: "order_abandon" }, "danger"),
        !onStandby() && Object.entries(HAZARDS).map(hazard),
      ]),
      part("Mayday from", [null, ...insideFirst().map((unit) => unit.name)].map(mayday)),
    ],
  };
}

export const correctionSheet = (id, field) => () => {
  const mayday = maydayNumbered(id);
  if (!mayday) return null;
  const usual = {
    location: usualAreas(),
    unit: [...mayday.could_be, ...insideFirst().map((unit) => unit.name)],
    name: unitNamed(mayday.unit)?.tags.map((tag) => tag.name) ?? [],
    assignment: ["Fire attack", "Search", "Ventilation", "Backup line", "Overhaul"],
    air: ["Full", "Three quarters", "Half", "A quarter", "Low air alarm", "Out of air"],
    resources: ["Air", "Ladder", "Hose line", "Extrication tools", "Rope", "Medic"],
  };
  const correct = (text) => ({ type: "correct_mayday", mayday: id, field, text });
  const known = mayday.lunar[field];
  const lead = known && `The panel shows “${known.text}”.`;
  return choiceSheet(`${LUNAR[field]}: ${whose(mayday)}`, usual[field], "Other", correct, lead)();
};

export const foundSheet = (unit) => () => ({
  title: `Is everyone from ${unit} found?`,
  body: [
    h("p.lead", crewOf(unitNamed(unit))),
    h("p", "This calls off the alarm. The panel stays until it is cleared."),
    h(".choices", does("All found", { type: "mark_found", unit }, "primary")),
  ],
});

export const clearSheet = (mayday) =>
  choiceSheet(
    `Clear the mayday: ${whose(mayday)}`,
    [
      mayday.rics.length > 0 && `Rescued by the ${board.state.policy.team}`,
      "Got out",
      "False alarm",
    ],
    "Another outcome",
    (outcome) => ({ type: "clear_mayday", mayday: mayday.id, outcome }),
    "This takes the panel away. It accounts for nobody: the crew still owes a PAR. How did it end?",
  );
