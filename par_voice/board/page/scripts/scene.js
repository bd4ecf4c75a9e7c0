// The board itself: the roll call, roster changes to decide, and the passports.

import { areas, board, change, openRollCall } from "./board.js";
import { button, does, opens, playButton } from "./buttons.js";
import { h } from "./dom.js";
import { sides } from "./groups.js";
import { checkInSheet } from "./sheets/check_in.js";
import { closeSheet, startSheet } from "./sheets/incident.js";
import { clock } from "./words.js";

const PROPOSALS_SHOWN = 2; // more would push the passports out of view

export function scene(width) {
  const proposals = board.state.proposals.slice(-PROPOSALS_SHOWN).map(proposal);
  return h("main", rollCallBar(), proposals, sides(width));
}

function rollCallBar() {
  const { roll_call, now } = board.state;
  const entries = Object.values(roll_call?.units ?? {});
  const done = entries.length - (roll_call?.outstanding.length ?? 0);
  const open = openRollCall();
  let [title, aside] = ["No PAR yet", ""];
  if (open) {
    [title, aside] = [`PAR: ${done} of ${entries.length}`, `open ${clock(now - open.opened_at)}`];
  } else if (roll_call) {
    title = `Last PAR: ${done} of ${entries.length}`;
    aside = `${clock(now - roll_call.closed_at)} ago`;
  }
  return h(
    ".roll-call",
    h(
      ".tally",
      h("p", h("strong", title), h("small", aside)),
      open && h("progress", { max: entries.length, value: done, "aria-label": "Accounted for" }),
    ),
    areaChoice(),
    opens("Check in", checkInSheet),
    open && opens("Close PAR", () => closeSheet(open)),
    !open?.everyone && opens(open ? "Ask more" : "Start PAR", () => startSheet, "primary"),
  );
}

function areaChoice() {
  const narrow = (area) => {
    history.replaceState(null, "", `${location.search}#${encodeURIComponent(area)}`);
    change({ area, sheet: null });
  };
  const choice = (area) =>
    button(area || "All areas", () => narrow(area), "", {
      "aria-pressed": `${area === board.area}`,
    });
  const sheet = () => ({ title: "Show", body: h(".choices", ["", ...areas()].map(choice)) });
  const label = board.area ? `Only ${board.area}` : "All areas";
  return button(label, () => change({ sheet }), board.area ? "narrowed" : "");
}

const proposal = ({ id, at, text, clip }) =>
  h(
    ".proposal",
    { "data-key": `proposal ${id}` },
    h("p", h("small", `Heard at ${clock(at)}`), h("b", `${text}?`)),
    h(
      ".answers",
      playButton(clip),
      does("Dismiss", { type: "decide", proposal: id, accept: false }),
      does("Accept", { type: "decide", proposal: id, accept: true }, "primary"),
    ),
  );
