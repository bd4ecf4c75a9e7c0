// What is done with the whole incident: roll calls, the RIC, command, and this viewer's menu.

import { areas, board, change, onScene, onStandby } from "../board.js";
import { button, does, opens } from "../buttons.js";
import { h } from "../dom.js";
import { shiftMenu } from "../shift/screens.js";
import { address } from "../station.js";
import { isNight, switchTheme } from "../theme.js";
import { choiceSheet } from "./forms.js";

export const startSheet = () => ({
  title: "Start a PAR",
  body: [
    h("p.lead", "This starts the clock. Ask for the PAR on the radio as well."),
    h(
      ".choices",
      does("All units", { type: "start_par" }, "primary"),
      areas().map((area) => does(area, { type: "start_par", area })),
    ),
  ],
});

export const closeSheet = ({ number, outstanding }) =>
  choiceSheet(
    "Close the PAR with crews outstanding",
    ["Starting a new PAR", "Called in error", "Kept on another board"],
    "Another reason",
    (reason) => ({ type: "close_par", roll_call: number, reason }),
    `There is no PAR from ${outstanding.join(", ")}. Closing accounts for nobody. Why close it?`,
  );

export const deploySheet = (area) => () => {
  const { ric, policy } = board.state;
  const able = (unit) => unit.status !== "missing" && unit.role === "";
  const others = onScene().filter(able);
  const outsideFirst = (one, other) => (one.place === "hazard") - (other.place === "hazard");
  const send = (unit, style) => does(unit, { type: "deploy_ric", unit, area }, style);
  return {
    title: `Send the ${policy.team}${area ? ` to ${area}` : ""}`,
    body: [
      h("p.lead", "This records it on the board. Give the order on the radio."),
      h(
        ".choices",
        ric.map((name) => send(name, "danger")),
      ),
      h("h3", ric.length ? "Or another crew" : `No ${policy.team} is standing by. Send`),
      h(
        ".choices",
        others.sort(outsideFirst).map((unit) => send(unit.name)),
      ),
    ],
  };
};

function transferSheet() {
  const able = (unit) => unit.role !== "command" && unit.place !== "hazard";
  const choice = ({ name }) => does(name, { type: "transfer_command", unit: name });
  return {
    title: "Transfer command",
    body: [
      h("p.lead", board.state.summary),
      h("h3", "To a unit outside the hazard area"),
      h(".choices", onScene().filter(able).map(choice)),
    ],
  };
}

function endSheet() {
  const { roll_call, alerts, summary } = board.state;
  const end = (reason) => ({ type: "end_accountability", reason });
  const due = alerts.some((alert) => alert.kind === "par_due");
  const doubted = onScene().some((unit) => unit.status === "unconfirmed");
  if (roll_call?.everyone && !roll_call.outstanding.length && !due && !doubted) {
    const body = [h("p.lead", summary), h(".choices", does("End it", end(""), "danger"))];
    return { title: "End accountability", body };
  }
  const lead = `${summary} A last PAR of all units should come first. Why end without one?`;
  return choiceSheet("End accountability", ["No crew went in"], "Another reason", end, lead)();
}

const shareSheet = (allows, title) => () => ({
  title,
  body: h("img.qr", { src: address(`/api/qr/${allows}`), alt: "QR code of the board's address" }),
});

export function menuSheet() {
  const { policy, summary, ended_at } = board.state;
  const choose = (choices) => () => change({ ...choices, sheet: null });
  const onLan = location.search.includes("token=");
  const colours = () => {
    switchTheme();
    change({ sheet: null });
  };
  return {
    title: "Incident",
    body: [
      !onStandby() && h("p.lead", summary),
      h(
        ".choices",
        !onStandby() && [
          opens(`Send the ${policy.team}`, () => deploySheet("")),
          opens("Transfer command", () => transferSheet),
          ended_at === null && opens("End accountability", () => endSheet),
        ],
        shiftMenu(),
        onLan && opens("Share: view only", () => shareSheet("view", "Scan to view the board")),
        onLan && opens("Share: full control", () => shareSheet("control", "Scan for full control")),
      ),
      h("h3", "This device"),
      h(
        ".choices",
        button(isNight() ? "Day colours" : "Night colours", colours),
        button(board.muted ? "Sound on" : "Sound off", choose({ muted: !board.muted })),
      ),
    ],
  };
}
