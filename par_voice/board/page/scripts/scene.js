// The board itself: the roll call, changes to decide, the accountability posts and the passports.

import { areas, board, change, isGood, isStale, mayAct, openRollCall, unitNamed } from "./board.js";
import { button, guarded, opens, playButton } from "./buttons.js";
import { h } from "./dom.js";
import { sides } from "./groups.js";
import { icon } from "./icons.js";
import { assignEachSheet, unassigned } from "./sheets/assign.js";
import { checkInSheet } from "./sheets/check_in.js";
import { charge, officerName, postBoardSheet } from "./sheets/officers.js";
import { closeSheet, startSheet } from "./sheets/roll_call.js";
import { clock } from "./words.js";

const PROPOSALS_SHOWN = 2; // more would push the passports out of view

export const scene = (width) => h("main", rollCallBar(), proposals(), sides(width), posts());

function rollCallBar() {
  const open = openRollCall();
  const stale = board.state.roll_call?.stale.length > 0;
  const waiting = unassigned().length;
  return h(
    ".roll-call",
    tally(),
    h(
      ".tools",
      areaChoice(),
      waiting > 0 && opens(`Assign ${waiting}`, assignEachSheet),
      opens("Check in", checkInSheet),
      open && opens("Close PAR", () => closeSheet(open)),
      (stale || !open?.everyone) &&
        opens(open && !stale ? "Ask more" : "Start PAR", () => startSheet, "primary"),
    ),
  );
}

/** It counts the ticks that are good now, and not those that the roll call once had. */
function tally() {
  const { roll_call, now, unlisted } = board.state;
  const absent = unlisted.length > 0 && h("p.short", `Not on the board: ${unlisted.join(", ")}`);
  if (!roll_call) return h(".tally", h("p", h("strong", "No PAR yet")), absent);
  const asked = Object.entries(roll_call.units).map(([name, entry]) => unitNamed(name) ?? entry);
  const [good, stale] = [asked.filter(isGood), asked.filter(isStale)];
  const open = openRollCall();
  const when = open
    ? `open ${clock(now - open.opened_at)}`
    : `${clock(now - roll_call.closed_at)} ago`;
  const whole = roll_call.all_accounted && !board.lost;
  return h(
    ".tally",
    h(
      "p",
      h("strong", `${open ? "PAR" : "Last PAR"}: ${good.length} of ${asked.length}`),
      h("small", whole ? `all accounted for, ${when}` : when),
    ),
    open && h("progress", { max: asked.length, value: good.length, "aria-label": "Answers" }),
    stale.length > 0 && h("p.short", `${stale.length} stale. ${stale[0].why}`),
    absent,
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

/** A crew that is working but is not on the board comes before any other change. */
function proposals() {
  const all = [...board.state.proposals].reverse();
  const ranked = [...all.filter(isUnlisted), ...all.filter((each) => !isUnlisted(each))];
  const sheet = () =>
    board.state.proposals.length > 0 && {
      title: "Heard on the radio",
      body: board.state.proposals.map(proposal),
    };
  const more = ranked.length - PROPOSALS_SHOWN;
  return [
    ranked.slice(0, PROPOSALS_SHOWN).map(proposal),
    more > 0 && button(`${more} more to decide`, () => change({ sheet }), "more"),
  ];
}

const isUnlisted = ({ action }) =>
  action.type === "check_in" && board.state.unlisted.includes(action.unit);

function proposal(proposed) {
  const { id, at, text, clip } = proposed;
  const decide = (label, accept, style) =>
    mayAct() && guarded(label, { type: "decide", proposal: id, accept }, style);
  const unlisted = isUnlisted(proposed);
  const heard = `Heard at ${clock(at)}${unlisted ? ", and not on the board" : ""}`;
  return h(
    `.proposal.${unlisted ? "unlisted" : ""}`,
    { "data-key": `proposal ${id}` },
    unlisted && icon("warning"),
    h("p", h("small", heard), h("b", `${text}?`)),
    h(".answers", playButton(clip), decide("Dismiss", false), decide("Accept", true, "primary")),
  );
}

function posts() {
  const post = (officer) => {
    const title = officer.supervises ? "Accountability supervisor" : officer.post;
    const face = [h("b", `${title}: ${officerName(officer)}`), h("small", charge(officer))];
    return button(face, () => change({ sheet: postBoardSheet(officer.tag) }));
  };
  const { officers } = board.state;
  return (
    officers.length > 0 &&
    h("section.side", h("h2", "Accountability"), h(".posts", officers.map(post)))
  );
}
