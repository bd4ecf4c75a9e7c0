// What Command declares: the strategy, the benchmarks, the alarm level, and who has command.

import { board, mayAct, onScene } from "../board.js";
import { button, does, opens, playButton } from "../buttons.js";
import { h } from "../dom.js";
import { act } from "../station.js";
import { alarmLevel, capital, clock } from "../words.js";
import { numbers, part } from "./forms.js";

const BENCHMARKS = { all_clear: "All clear", under_control: "Under control" };

export function commandSheet() {
  const { strategy, alarm_level, benchmarks, command, station, title } = board.state;
  const option = (label, chosen, action) =>
    mayAct() && button(label, () => act(action), "", { "aria-pressed": `${chosen}` });
  const mark = (trigger) => ({ type: "mark_benchmark", trigger });
  const passed = ({ text, at, clip }) =>
    h(".row", h("p", `${text} at ${clock(at)}`), playButton(clip));
  return {
    title: station?.name ?? title ?? "Incident",
    body: [
      h(
        ".row",
        h("p.lead", command ? `${command} has command.` : "No unit has command."),
        opens("Transfer command", () => transferSheet),
      ),
      part(
        "Strategy",
        ["offensive", "defensive"].map((each) =>
          option(capital(each), each === strategy, mark(each)),
        ),
      ),
      part(
        "Alarm level",
        numbers(1, Math.max(5, alarm_level + 1)).map((level) =>
          option(alarmLevel(level), level === alarm_level, { type: "set_alarm_level", level }),
        ),
      ),
      part(
        "Benchmarks",
        Object.entries(BENCHMARKS).map(([trigger, label]) => does(label, mark(trigger))),
      ),
      benchmarks.map(passed),
    ],
  };
}

export function transferSheet() {
  const others = onScene().filter((unit) => unit.role !== "command");
  const choice = ({ name }) => does(name, { type: "transfer_command", unit: name });
  const where = (hazard) => others.filter((unit) => (unit.place === "hazard") === hazard);
  return {
    title: "Transfer command",
    body: [
      h("p.lead", board.state.summary),
      part("To a unit outside", where(false).map(choice)),
      part("To a unit inside, which still owes every PAR", where(true).map(choice)),
    ],
  };
}
