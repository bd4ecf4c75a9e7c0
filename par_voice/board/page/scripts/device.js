// Keeps this device's screen on, and knows what the device cannot be relied on for.

import { board } from "./board.js";
import { ignoresSilentMode } from "./sound.js";

let maySleep = false;

/** A browser gives up the lock whenever the tab is hidden, and may do so to save its battery. */
export async function stayAwake() {
  if (document.hidden) return;
  const lock = await navigator.wakeLock?.request().catch(() => null);
  lock?.addEventListener("release", () => note(!document.hidden));
  note(!lock);
}

function note(unlocked) {
  maySleep = unlocked;
  board.draw();
}

export const retryStayingAwake = () => maySleep && stayAwake();

export const deviceLimits = () => [
  maySleep && {
    title: "This screen may go to sleep",
    lines: [
      "This browser will not keep the screen on, and a sleeping device sounds no alarm.",
      "In the device's settings, set Auto-Lock or Screen timeout to Never.",
    ],
  },
  !ignoresSilentMode && {
    title: "Silent mode mutes the alarm",
    lines: ["Turn silent mode off, or update this device to iOS 17 or later."],
  },
];
