// The line to the station: its state in, and actions out.

import { board, change, notify } from "./board.js";

const PATIENCE = 5000; // ms for which an answer is awaited
const RETRY_AFTER = 1000;
const TRIES = 3;
const CARRIED = ["token", "playback"]; // from the page's own address to every request

export const line = { heardAt: 0, turnedAway: false };

const sending = new Set();
let asking = null;
let retryAt = 0;

export function address(path) {
  const url = new URL(path, location.origin);
  for (const [name, value] of new URLSearchParams(location.search)) {
    if (CARRIED.includes(name)) url.searchParams.set(name, value);
  }
  return url.pathname + url.search;
}

/** Call often. It begins asking, and begins again whenever the answers have stopped. */
export function keepConnected(receive) {
  if (performance.now() >= retryAt) keepAsking(receive);
}

/**
 * The station answers at its next beat, and each answer brings the next request, with no timer.
 * A stream would hold one of the browser's six connections, and six tabs would hold them all.
 */
async function keepAsking(receive) {
  asking?.abort();
  asking = new AbortController();
  const { signal } = asking;
  let seen = "";
  for (;;) {
    retryAt = performance.now() + PATIENCE;
    const response = await fetch(address(`/api/beat?seen=${seen}`), { signal }).catch(() => null);
    const news = response?.ok && (await response.json().catch(() => null));
    if (signal.aborted) return;
    line.turnedAway = response?.status === 401;
    if (!news) break;
    receive(news);
    line.heardAt = Date.now(); // only once it is drawn: a page that cannot draw is not live
    seen = news.version ?? seen;
  }
  retryAt = performance.now() + RETRY_AFTER;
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
    // Ids start again with each incident, so the station refuses a tap that was meant for another.
    ...(board.state.board_id && { "Board-Id": board.state.board_id }),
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

export const perform = (action) => send("/api/actions", action);

/** Performs an action, and closes the sheet that it came from. */
export async function act(action) {
  const sheet = board.sheet;
  const done = await perform(action);
  if (done && board.sheet === sheet) change({ sheet: null });
}

export const steer = (controls) => send("/api/playback", controls);
