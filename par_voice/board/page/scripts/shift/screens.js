// The screens of a station that stands by all shift. `board.screen` names the one asked for.

import { board, mayAct, onStandby } from "../board.js";
import { button } from "../buttons.js";
import { h } from "../dom.js";
import { counted, people as headCount } from "../words.js";
import { dispatchScreen } from "./dispatch.js";
import { drillScreen } from "./drill.js";
import { show } from "./parts.js";
import { pastScreen } from "./past.js";
import { ridingListScreen } from "./riding_list.js";
import { firstRunScreen, setUpScreen } from "./set_up.js";
import { standbyScreen, tile } from "./standby.js";

/** Each has a button in the menu and a tile on standby, if it is `offered`. */
const SCREENS = {
  crews: { label: "Riding list", draw: ridingListScreen, about: crewsInBrief },
  past: { label: "Past incidents", draw: pastScreen, about: () => "Reports, CSV and playback" },
  drill: {
    label: "Drill",
    draw: drillScreen,
    about: () => "See how well it hears your own radios",
    offered: onStandby,
  },
  setUp: {
    label: "Set-up",
    draw: setUpScreen,
    about: () => "The radio input, the alarm and the policy",
    offered: mayAct,
  },
};

const offered = () => Object.entries(SCREENS).filter(([, each]) => each.offered?.() ?? true);

let lastIncident = null;

/** What takes the place of the incident's board, or null to show that board. */
export function shiftScreen() {
  const { station, can_act } = board.state;
  if (!station) return null;
  if (station.incident !== lastIncident) board.screen = null; // on every device, not only this
  lastIncident = station.incident;
  if (board.screen === "dispatch") return dispatchScreen();
  if (board.screen) return SCREENS[board.screen].draw();
  if (!onStandby()) return null;
  if (station.setting_up && can_act) return firstRunScreen();
  return standbyScreen(offered().map(([name, { label, about }]) => tile(name, label, about())));
}

/** The station's buttons in the menu. */
export function shiftMenu() {
  if (!board.state.station) return [];
  const dispatch = onStandby() ? "New incident" : "Address and units";
  return [
    mayAct() && button(dispatch, () => show("dispatch")),
    offered().map(([name, { label }]) => button(label, () => show(name))),
  ];
}

/** An incident that an alarm began has only the units that the radio has named. */
export function shiftBar() {
  if (!board.state.station?.unasked) return null;
  return h(
    ".unasked",
    h("p", h("b", "An alarm started this incident. "), "Other units may be on scene."),
    mayAct() && button("Add the address and units", () => show("dispatch"), "primary"),
  );
}

function crewsInBrief() {
  const { units, people } = board.state.station.riding_list;
  return units ? `${counted(units, "unit")}, ${headCount(people)}` : "None is loaded yet";
}
