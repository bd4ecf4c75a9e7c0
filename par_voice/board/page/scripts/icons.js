// Each status has a shape of its own, for sunlight and for eyes that confuse red and green.

const PATHS = {
  accounted: "M3 13l6 6L21 5",
  waiting: "M12 3a9 9 0 1 0 .01 0zM12 7v5l4 2",
  unconfirmed: "M12 1l11 11-11 11L1 12zM9.5 9.5a2.6 2.6 0 1 1 2.5 3.3M12 16.5v.01",
  missing: "M8 2h8l6 6v8l-6 6H8l-6-6V8zM8.5 8.5l7 7M15.5 8.5l-7 7",
  stale: "M3 4v5h5M3.5 9A9 9 0 1 1 3 13M12 8v5h4",
  ticked: "M3 3h18v18H3zM7 12l4 4 6-8",
  unticked: "M3 3h18v18H3z",
  fold: "M5 15l7-7 7 7",
  unfold: "M5 9l7 7 7-7",
  warning: "M12 3l10 18H2zM12 10v4M12 17.5v.01",
  play: "M7 4l13 8-13 8z",
  pause: "M8 4v16M16 4v16",
  menu: "M3 6h18M3 12h18M3 18h18",
  close: "M5 5l14 14M19 5L5 19",
  outside: "M8 20V4L4 8M16 4v16l4-4",
  muted: "M3 9v6h4l5 5V4L7 9zM16 9l6 6M22 9l-6 6",
};
const SVG = "http://www.w3.org/2000/svg";

export function icon(name) {
  const picture = document.createElementNS(SVG, "svg");
  const path = document.createElementNS(SVG, "path");
  picture.setAttribute("viewBox", "0 0 24 24");
  picture.setAttribute("aria-hidden", "true");
  path.setAttribute("d", PATHS[name]);
  picture.append(path);
  return picture;
}
