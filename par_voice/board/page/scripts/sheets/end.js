// Ending the incident, with all that is still open laid out first.

import { board } from "../board.js";
import { does } from "../buttons.js";
import { h } from "../dom.js";
import { icon } from "../icons.js";
import { people } from "../words.js";
import { choiceSheet } from "./forms.js";

export function endSheet() {
  const { ending, summary, station } = board.state;
  const title = "End the incident";
  const end = (reason) => ({ type: "end_accountability", reason, anyway: ending.needs_anyway });
  const inside = ending.inside.map((each) => `${each.unit} (${people(each.people)})`);
  const open = [
    stillOpen("Not accounted for", ending.unaccounted.join(", ")),
    stillOpen("Still inside", inside.join(", ")),
    stillOpen("Alarms that stand", ending.alarms.join(" ")),
  ].filter(Boolean);
  const standing = [
    open.length > 0 ? h("ul.still-open", open) : h("p.lead", summary),
    open.length > 0 && h("p", "The report records an ending like this as a finding."),
    station && h("p", "The station then goes back to standby, and offers the report."),
  ];
  if (!ending.needs_reason) {
    return { title, body: [standing, h(".choices", does("End it", end(""), "danger"))] };
  }
  return {
    title,
    body: [
      standing,
      h(
        ".sentences",
        h(".choices", does("Take a last PAR", { type: "start_par" }, "primary")),
        h("h3", "Or end it now, because"),
        choiceSheet(title, ending.reasons, "Reason", end)().body,
      ),
    ],
  };
}

const stillOpen = (label, text) =>
  text && h("li", icon("warning"), h("p", h("b", `${label}: `), text));
