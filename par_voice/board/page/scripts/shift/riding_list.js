// The riding list: loading a file, seeing how it was read, and changing its people.

import { board, change, mayAct, notify, onStandby } from "../board.js";
import { button, opens } from "../buttons.js";
import { h } from "../dom.js";
import { icon } from "../icons.js";
import { send } from "../station.js";
import { tag } from "../tags.js";
import { counted, people } from "../words.js";
import { download, matches, ridingList, screen, searchField } from "./parts.js";
import { addSheet, personSheet } from "./riding_sheets.js";

const LARGEST_FILE = 5_000_000;
const ROLES = { command: "Command", accountability: "Accountability", supervisor: "Supervisor" };

let offered = null; // { file, reading }, for a file that has been read and is not yet in use
let search = "";

export const ridingListScreen = () => screen("Riding list", ridingListEditor());

export const isPreviewing = () => offered !== null;

export function ridingListEditor() {
  if (offered) return preview();
  const list = ridingList();
  if (!list) return null;
  const onsearch = (typed) => {
    search = typed;
    board.draw();
  };
  const wanted = ({ unit, aliases, people: crew }) =>
    matches(search, unit, ...aliases, ...crew.map((person) => person.name));
  const any = list.units.length > 0;
  const seen = button("I have checked these", () => send("/api/set-up", { doubts_seen: true }));
  return [
    h(
      ".row.list-tools",
      h("p.lead", any ? totals(list) : "Load today's riding list, as a CSV or Excel file."),
      mayAct() && filePicker(any),
      opens("Add a unit", () => addSheet(null)),
      any && download("Save as CSV", "/api/riding-list.csv"),
    ),
    !onStandby() && h("p.hint", "A change to a person is made on the incident's board too."),
    remarks(list, mayAct() && seen),
    list.units.length > 8 && searchField("Search units and people", search, onsearch),
    crews(list.units.filter(wanted), mayAct()),
  ];
}

function totals({ name, units }) {
  const count = units.reduce((sum, unit) => sum + unit.people.length, 0);
  return [h("b", `${counted(units.length, "unit")}, ${people(count)}`), name && ` from ${name}`];
}

const upload = (file, more = {}) =>
  send(`/api/riding-list?${new URLSearchParams({ name: file.name, ...more })}`, file);

function filePicker(hasList) {
  const onchange = async ({ target }) => {
    const [file] = target.files;
    if (file?.size > LARGEST_FILE) {
      notify({ text: `${file.name} is over 5 MB. Save only the riding list, as CSV.`, bad: true });
    } else if (file) {
      // A copy, so that what is used is what was shown, even if the file is saved again meanwhile.
      const copy = new File([await file.arrayBuffer()], file.name);
      const reading = await upload(copy, { preview: "" });
      offered = reading && { file: copy, reading };
    }
    target.value = "";
    board.draw();
  };
  const input = h("input", { type: "file", onchange });
  return h(`label.button.${hasList ? "" : "primary"}`, "Load a file", input);
}

function preview() {
  const { file, reading } = offered;
  const close = () => {
    offered = null;
    change({});
  };
  const use = async () => (await upload(file)) && close();
  return [
    h(
      ".row.list-tools",
      h("p.lead", "It was read as ", totals(reading), "."),
      button("Use this list", use, "primary"),
      button("Cancel", close),
    ),
    !onStandby() && h("p.hint", "Crews that are on scene keep the passports that they have."),
    remarks(reading),
    crews(reading.units, false),
  ];
}

const remarks = ({ doubts, notes }, settle) => [
  doubts.length > 0 &&
    h(
      "section.in-doubt",
      h("h2", icon("warning"), `${counted(doubts.length, "doubt")}: a crew may be wrong`),
      h("ul", doubts.map((text) => h("li", text))),
      settle,
    ),
  notes.length > 0 && h("ul.hint", notes.map((text) => h("li", text))),
];

function crews(units, editable) {
  const card = (unit) => {
    const role = unit.role === "ric" ? board.state.station.team : ROLES[unit.role];
    const person = (who) => {
      const label = tag(who, { tags: unit.people });
      return editable ? opens(label, () => personSheet(unit, who), "person") : label;
    };
    return h(
      "section.rig",
      { "data-key": unit.unit },
      h("h2", h("span", unit.unit), h("small", people(unit.people.length))),
      (role || unit.assignment) && h("small", [role, unit.assignment].filter(Boolean).join(" · ")),
      unit.people.map(person),
      editable && opens("Add a person", () => addSheet(unit.unit), "add"),
    );
  };
  return h(".rigs", units.map(card));
}
