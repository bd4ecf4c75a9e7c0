// The alarm, and the audio of a transmission.

import { board, notify } from "./board.js";
import { address } from "./station.js";

const URGENT = { every: 1500, pitches: [950, 1400, 950, 1400], volume: 0.5 };
const ROUTINE = { every: 10000, pitches: [660, 880], volume: 0.2 };

// iOS mutes a page's tones in silent mode, unless the page says that it is playing media.
if (navigator.audioSession) navigator.audioSession.type = "playback";
const isIos = /iPhone|iPad|Macintosh/.test(navigator.userAgent) && navigator.maxTouchPoints > 1;
export const ignoresSilentMode = !isIos || "audioSession" in navigator;

const context = new AudioContext();
const player = new Audio();
let last = { tone: null, at: -Infinity };

/** Browsers keep a page silent until it has been touched. */
export const isBlocked = () => context.state !== "running";
export const unblock = () => context.resume();

/** Call often. The alarm waits while someone listens to a clip. */
export function keepSounding() {
  const alerts = board.state?.alerts.filter((alert) => alert.acknowledged_at === null) ?? [];
  const urgent = alerts.some((alert) => alert.urgent);
  const tone = urgent ? URGENT : alerts.length || (board.lost && board.state) ? ROUTINE : null;
  const listening = !player.paused && player.readyState > player.HAVE_CURRENT_DATA;
  const quiet = board.muted || isBlocked() || listening || board.state?.playback?.paused;
  if (!tone) last = { tone, at: -Infinity };
  if (!tone || quiet || (tone === last.tone && performance.now() - last.at < tone.every)) return;
  last = { tone, at: performance.now() };
  sound(tone);
}

export const testAlarm = () => unblock().then(() => sound(URGENT));

const sound = ({ pitches, volume }) =>
  pitches.forEach((pitch, place) => beep(pitch, place * 0.2, volume));

function beep(frequency, delay, gain) {
  const oscillator = new OscillatorNode(context, { frequency, type: "triangle" });
  oscillator.connect(new GainNode(context, { gain })).connect(context.destination);
  oscillator.start(context.currentTime + delay);
  oscillator.stop(context.currentTime + delay + 0.18);
}

export function play(clip) {
  player.src = address(`/api/clips/${clip}`);
  player.play().catch((error) => {
    if (error.name === "AbortError") return; // another clip was tapped
    player.pause();
    notify({ text: "That audio cannot be played.", bad: true });
  });
}
