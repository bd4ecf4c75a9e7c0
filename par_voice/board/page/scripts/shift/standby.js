// Between incidents: the way to start one, the one that has just ended, and the latest traffic.

import { board, mayAct } from "../board.js";
import { button } from "../buttons.js";
import { h } from "../dom.js";
import { icon } from "../icons.js";
import { trafficList } from "../traffic.js";
import { counted } from "../words.js";
import { panel, show } from "./parts.js";
import { nameOfIncident, records } from "./past.js";

export function standbyScreen(tiles) {
  const { ended } = board.state.station;
  return h(
    ".shift.standby",
    h(
      ".stack",
      mayAct() && button("New incident", () => show("dispatch"), "primary.begin"),
      h("p.hint", "No PAR falls due on standby. A mayday starts an incident by itself."),
      ended && panel(`Ended: ${nameOfIncident(ended)}`, records(ended, "primary")),
      doubts(),
      h(".tiles", tiles),
    ),
    panel("Traffic in the last 15 minutes", trafficList()),
  );
}

function doubts() {
  const count = board.state.roster_doubts.length;
  const words = `The riding list has ${counted(count, "doubt")}: a crew may be wrong`;
  return count > 0 && button([icon("warning"), words], () => show("crews"), "doubted");
}

export const tile = (screen, label, about) =>
  button([h("strong", label), h("small", about)], () => show(screen), "tile");
