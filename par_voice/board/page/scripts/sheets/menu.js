// The menu: the incident, the station, and this device.

import { board, change, onStandby } from "../board.js";
import { button, opens } from "../buttons.js";
import { h } from "../dom.js";
import { shiftMenu } from "../shift/screens.js";
import { testAlarm } from "../sound.js";
import { address } from "../station.js";
import { isNight, switchTheme } from "../theme.js";
import { noteButton, notes } from "../warnings.js";
import { transferSheet } from "./command.js";
import { endSheet } from "./end.js";
import { part } from "./forms.js";
import { officersSheet } from "./officers.js";
import { deploySheet } from "./ric.js";

export function menuSheet() {
  const onLan = location.search.includes("token=");
  const colours = () => {
    switchTheme();
    change({ sheet: null });
  };
  return {
    title: "Menu",
    body: [
      !onStandby() && incidentMenu(),
      part("Station", [
        shiftMenu(),
        onLan && opens("Share: view only", () => shareSheet("view", "Scan to view the board")),
        onLan && opens("Share: full control", () => shareSheet("control", "Scan for full control")),
      ]),
      part("This device", [
        button(isNight() ? "Day colours" : "Night colours", colours),
        button(board.muted ? "Sound on" : "Sound off", () =>
          change({ muted: !board.muted, sheet: null }),
        ),
        button("Test the alarm", testAlarm),
      ]),
      part("Notes", notes().map(noteButton)),
    ],
  };
}

function incidentMenu() {
  const { policy, summary, ended_at, maydays } = board.state;
  return [
    h("p.lead", summary),
    part("Incident", [
      opens(`Send the ${policy.team}`, () => deploySheet(maydays.length === 1 ? maydays[0] : null)),
      opens("Transfer command", () => transferSheet),
      opens("Accountability officers", () => officersSheet),
      ended_at === null && opens("End the incident", () => endSheet),
    ]),
  ];
}

const shareSheet = (allows, title) => () => ({
  title,
  body: h("img.qr", { src: address(`/api/qr/${allows}`), alt: "QR code of the board's address" }),
});
