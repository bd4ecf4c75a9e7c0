// One unit's passport.

import {
  ALARMS,
  board,
  change,
  confirmation,
  entryOf,
  groupOf,
  isStale,
  mayAct,
  openRollCall,
} from "./board.js";
import { button, guarded, opens, playButton } from "./buttons.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";
import { countSheet } from "./sheets/roll_call.js";
import { unitSheet } from "./sheets/unit.js";
import { statusBar, tag, timeInPlace } from "./tags.js";

/** A slim passport is one row, with its people as colours, for a board with many units. */
export function passport(unit, outstanding, slim) {
  const open = () => change({ sheet: () => unitSheet(unit.name) });
  const tags = unit.tags.map((each) => h("li", tag(each, unit)));
  const answering = outstanding && !slim;
  return h(
    `article.passport.${slim ? "slim" : "whole"}`,
    { "data-key": unit.name, "data-status": isStale(unit) ? "stale" : (unit.status ?? "none") },
    unit.status && statusBar(unit),
    button(
      [
        h(".heading", h("h3", unit.name), h("span.strength", strength(unit))),
        subtitle(unit, outstanding),
        unit.radio_failed && h("p.subtitle.no-radio", icon("warning"), "Radio failed"),
        h("ul.tags", tags),
        !(slim && outstanding) && timeInPlace(unit),
      ],
      open,
      "face",
    ),
    answering && unit.why && h("p.why", unit.why),
    answering && h(".answer", playButton(entryOf(unit)?.clip), mayAct() && answer(unit)),
  );
}

function strength(unit) {
  if (!unit.crew) return "?";
  return unit.inside === unit.crew ? `${unit.crew}` : `${unit.inside}+${unit.crew - unit.inside}`;
}

function subtitle(unit, outstanding) {
  const roles = {
    command: "Command",
    ric: board.state.policy.team,
    supervisor: "Supervisor",
    accountability: "Accountability",
  };
  const said = [roles[unit.role], unit.assignment].filter(Boolean);
  const parts = outstanding ? said : said.filter((part) => part !== groupOf(unit));
  return parts.length > 0 && h("p.subtitle", parts.join(" · "));
}

/** A crew may also be in doubt over a possible call for help, which is no answer to confirm. */
function hasDoubtfulAnswer(unit) {
  const heard = board.state.traffic.find(({ at }) => at === entryOf(unit)?.at);
  const answered = heard && !heard.messages.some(({ kind }) => ALARMS.includes(kind));
  return unit.status === "unconfirmed" && !unit.stale && answered;
}

/** One tap confirms a doubtful answer. With no answer to confirm, a person gives the count. */
function answer(unit) {
  if (!hasDoubtfulAnswer(unit) || !unit.crew || !openRollCall()) {
    return opens("Face to face", () => countSheet(unit));
  }
  const count = entryOf(unit)?.count === unit.crew ? unit.crew : unit.inside || unit.crew;
  const label = [icon("accounted"), `Confirm ${count}`];
  return guarded(label, { ...confirmation(unit), count }, "primary");
}
