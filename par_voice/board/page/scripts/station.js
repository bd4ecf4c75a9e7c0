// The line to the station: its events in, actions out, and the warning when the line is lost.

import { board, change, notify } from "./board.js";

const LOST_AFTER = 2400; // ms without an event; the station sends four a second
const RETRY_EVERY = 2000;
const TRIES = 3;

const token = new URLSearchParams(location.search).get("token");
const sending = new Set();
let source = null;
let heardAt = -Infinity;
let triedAt = -Infinity;

export function address(path) {
  const url = new URL(path, location.origin);
  if (token) url.searchParams.set("token", token);
  return url.pathname + url.search;
}

export const isLost = () => performance.now() - heardAt > LOST_AFTER;

/** Call often. It opens the stream, and opens it again whenever it has gone quiet. */
export function keepConnected(onState, onPulse) {
  if (!isLost() || performance.now() - triedAt < RETRY_EVERY) return;
  triedAt = performance.now();
  source?.close();
  source = new EventSource(address("/api/events"));
  const receive = (draw) => (event) => {
    draw(JSON.parse(event.data));
    heardAt = performance.now(); // only once it is drawn: a page that cannot draw is not live
  };
  source.addEventListener("state", receive(onState));
  source.addEventListener("pulse", receive(onPulse));
  source.onerror = explainLoss;
}

async function explainLoss() {
  const response = await fetch(address("/api/state")).catch(() => null);
  document.getElementById("lost-address").hidden = response?.status !== 401;
}

/**
 * Sends an object as JSON, or a file as it is. Gives the reply, or null once it has said what went
 * wrong. Each try carries the same key, so an action whose reply was lost still happens once.
 */
export async function send(path, content, method = "POST") {
  const isFile = content instanceof Blob;
  const body = isFile ? content : JSON.stringify(content);
  const request = `${method} ${path} ${body}`;
  if (sending.has(request)) return null;
  sending.add(request);
  const headers = {
    "Content-Type": isFile ? "application/octet-stream" : "application/json",
    "Idempotency-Key": crypto.getRandomValues(new Uint32Array(4)).join("-"),
  };
  let response = null;
  for (let tries = 0; tries < TRIES && !response; tries++) {
    response = await fetch(address(path), { method, headers, body }).catch(() => null);
  }
  sending.delete(request);
  return replyOf(response);
}

export const fetchJson = async (path) => replyOf(await fetch(address(path)).catch(() => null));

async function replyOf(response) {
  const reply = await response?.json().catch(() => null);
  if (response?.ok) return reply ?? {};
  notify({ text: reply?.error ?? "The station did not answer. Check the log.", bad: true });
  return null;
}

export async function act(action) {
  const sheet = board.sheet;
  const done = await send("/api/actions", action);
  if (done && board.sheet === sheet) change({ sheet: null });
}

export const steer = (controls) => send("/api/playback", controls);
