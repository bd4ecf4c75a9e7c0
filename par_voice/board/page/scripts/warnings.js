// The yellow line: the station's troubles, the scene's cautions, and notes that need reading once.

import { board, change, onStandby } from "./board.js";
import { button } from "./buttons.js";
import { deviceLimits } from "./device.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";
import { counted } from "./words.js";

const read = new Set(); // the notes that this viewer has put away

export function warnings() {
  const lines = [...board.state.warnings, ...board.state.cautions];
  const unread = notes().filter((note) => !read.has(JSON.stringify(note)));
  const items = [...lines, ...unread.map(noteButton)];
  const item = (content) => h("li", icon("warning"), content);
  return items.length > 0 && h("ul.warnings", items.map(item));
}

/** Each is { title, lines }. The menu keeps them after they have been read. */
export const notes = () => [ridingListDoubts(), ...deviceLimits()].filter(Boolean);

function ridingListDoubts() {
  const lines = board.state.roster_doubts ?? [];
  const title = `The riding list has ${counted(lines.length, "doubt")}`;
  return lines.length > 0 && !onStandby() && { title, lines };
}

export function noteButton(note) {
  const putAway = () => {
    read.add(JSON.stringify(note));
    change({ sheet: null });
  };
  const body = () => [
    note.lines.map((line) => h("p.lead", line)),
    h(".choices", button("Understood", putAway, "primary")),
  ];
  return button(note.title, () => change({ sheet: () => ({ title: note.title, body: body() }) }));
}
