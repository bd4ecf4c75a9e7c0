// Past incidents by date and address, each with its report, spreadsheets and playback.

import { board, change } from "../board.js";
import { button } from "../buttons.js";
import { h } from "../dom.js";
import { clock } from "../words.js";
import { download, fetched, link, matches, panel, screen, searchField } from "./parts.js";

const SHOWN = 100;
const SPREADSHEETS = {
  "roll_calls.csv": "Roll calls",
  "traffic.csv": "Radio traffic",
  "people.csv": "People",
};

const incidents = fetched("/api/incidents", () => board.state.station.incident);
let search = "";

export const nameOfIncident = ({ name }) => name || "No address given";

const written = (began, form) => new Date(began * 1000).toLocaleString(undefined, form);
const dayOf = ({ began }) => (began ? written(began, { dateStyle: "full" }) : "Unreadable");

export function pastScreen() {
  const found = incidents()?.filter((each) => matches(search, `${each.name} ${dayOf(each)}`));
  const days = new Map();
  for (const each of found?.slice(0, SHOWN) ?? []) {
    days.set(dayOf(each), [...(days.get(dayOf(each)) ?? []), line(each)]);
  }
  const onsearch = (typed) => {
    search = typed;
    board.draw();
  };
  return screen(
    "Past incidents",
    searchField("Search by address or date", search, onsearch),
    [...days].map(([day, lines]) => panel(day, h("ul.incidents", lines))),
    found?.length === 0 && h("p.empty", search ? "None matches." : "There are none yet."),
    found?.length > SHOWN && h("p.empty", `These are the latest ${SHOWN}. Search for the others.`),
  );
}

function line(incident) {
  const { id, began, length, open, error } = incident;
  if (error) return h("li", { "data-key": id }, h("p", h("strong", id), h("small", error)));
  return h(
    "li",
    { "data-key": id },
    h("time", written(began, { timeStyle: "short" })),
    h(
      "p",
      h("strong", nameOfIncident(incident)),
      h("small", open ? "Open now" : `Lasted ${clock(length)}`),
    ),
    records(incident),
  );
}

export function records({ id, open }, style) {
  const path = `/api/incidents/${encodeURIComponent(id)}`;
  const saveSheet = () => ({
    title: "Save a copy",
    body: [
      h("h3", "Spreadsheets (CSV)"),
      h(
        ".choices",
        Object.entries(SPREADSHEETS).map(([file, label]) => download(label, `${path}/csv/${file}`)),
      ),
      h("h3", "The report, with its audio, as one file"),
      h(".choices", download("Report", `${path}/report?download`)),
    ],
  });
  return h(
    ".row.records",
    link("Report", `${path}/report`, style),
    button("CSV", () => change({ sheet: saveSheet })),
    !open && link("Playback", `/?${new URLSearchParams({ playback: id })}`),
  );
}
