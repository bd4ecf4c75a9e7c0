// When the station is lost, the last board stays readable under a warning that gives its age.

import { board, change } from "./board.js";
import { patch } from "./dom.js";
import { line } from "./station.js";
import { clock } from "./words.js";

const LOST_AFTER = 2400; // ms without word; the station answers four times a second

const [bar, age, moved] = ["lost", "lost-age", "lost-address"].map((id) =>
  document.getElementById(id),
);

/** Call often. The warning stands apart from the board, so it shows even if drawing has failed. */
export function showLoss() {
  const silence = Math.abs(Date.now() - line.heardAt); // the wall clock runs on through a sleep
  const lost = silence > LOST_AFTER;
  bar.hidden = !lost;
  moved.hidden = !line.turnedAway;
  document.body.classList.toggle("lost", lost);
  if (lost && board.state) {
    const time = new Date(line.heardAt).toLocaleTimeString();
    patch(age, [`This board is ${clock(silence / 1000)} old: it stopped at ${time}.`]);
  }
  if (lost !== board.lost) change({ lost });
}
