// A panel for each mayday, which stays in view until a person clears it.

import { acknowledgeButton, titleOf } from "./alerts.js";
import { board, change, mayAct, unitNamed } from "./board.js";
import { button, opens, playButton } from "./buttons.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";
import { LUNAR, clearSheet, correctionSheet, foundSheet, whose } from "./sheets/mayday.js";
import { deploySheet, nextRicSheet } from "./sheets/ric.js";
import { perform } from "./station.js";
import { clock, crewOf } from "./words.js";

const ROOM_FOR_TWO = matchMedia("(min-width: 760px) and (min-height: 600px)");

export function maydays() {
  const all = board.state.maydays;
  // Where there is no room for all, each shows its heading and one is unfolded at a time.
  const ids = all.map(({ id }) => id);
  const roomy = all.length <= (ROOM_FOR_TWO.matches ? 2 : 1);
  const unfolded = board.unfolded ?? (roomy ? ids : ROOM_FOR_TWO.matches ? ids.slice(-1) : []);
  const draw = (mayday) => {
    const open = unfolded.includes(mayday.id);
    const others = roomy ? unfolded.filter((id) => id !== mayday.id) : [];
    return panel(mayday, open, () => change({ unfolded: open ? others : [...others, mayday.id] }));
  };
  const looks = `section.maydays.${roomy ? "abreast" : "stacked"}`;
  return all.length > 0 && h(looks, { "aria-label": "Maydays" }, all.map(draw));
}

function panel(mayday, open, fold) {
  const alert = board.state.alerts.find(({ id }) => id === mayday.alert);
  const sounding = alert?.acknowledged_at === null;
  const { location, name } = mayday.lunar;
  const brief = [name?.text, location?.text, !open && ricInBrief(mayday)];
  const headline = [
    h("strong", titleOf(mayday)),
    h("b.who", whose(mayday)),
    h("time.timer", clock(board.state.now - mayday.at)),
    icon(open ? "fold" : "unfold"),
    h("span.brief", brief.filter(Boolean).join(" · ")),
  ];
  return h(
    `article.mayday.${sounding ? "sounding" : ""}`,
    { "data-key": mayday.id, role: sounding && "alert" },
    h(
      ".head",
      button(headline, fold, "headline", { "aria-expanded": `${open}` }),
      (open || sounding) && answers(mayday, alert),
    ),
    open && h(".work", lunar(mayday), rescue(mayday), steps(mayday), lastWords(mayday)),
  );
}

const answers = (mayday, alert) =>
  h(
    ".answers",
    sendRic(mayday),
    acknowledgeButton(alert) || [foundButton(mayday), opens("Clear", () => clearSheet(mayday))],
  );

const foundButton = ({ unit, found_at }) =>
  unit && found_at === null && opens("Found", () => foundSheet(unit));

const ricsInside = (mayday) => mayday.rics.filter((ric) => ric.out_at === null);

function ricInBrief(mayday) {
  const [ric] = ricsInside(mayday);
  if (mayday.found_at !== null) return "found";
  return ric && `${ric.unit} inside ${clock(board.state.now - ric.in_at)}`;
}

const sendRic = (mayday) =>
  mayday.found_at === null && opens(`Send ${board.state.policy.team}`, () => deploySheet(mayday));

function lunar(mayday) {
  const cell = ([field, label]) => {
    const known = mayday.lunar[field];
    const face = [h("small", h("b", label), " ", source(known)), h("span", known?.text ?? "Ask")];
    const correct = () => change({ sheet: correctionSheet(mayday.id, field) });
    return h(
      `li.${known?.source ?? "unknown"}`,
      { "data-key": field },
      button(face, correct, "field", { disabled: !mayAct() }),
      playButton(known?.clip),
    );
  };
  return h("ul.lunar", Object.entries(LUNAR).map(cell));
}

function source(known) {
  if (!known) return "";
  return known.source === "board" ? "as listed" : `${known.source} ${clock(known.at)}`;
}

/** The call itself, and whatever the crew has said last. */
function lastWords(mayday) {
  const unit = unitNamed(mayday.unit);
  const later = unit?.last_heard?.at > mayday.at && unit.last_heard;
  const quote = (lead, words, clip) =>
    words && h("li", h("p", h("b", lead), " ", h("q", words)), playButton(clip));
  return h(
    "ul.quotes",
    quote(`Called ${clock(mayday.at)}`, mayday.words, mayday.clip),
    later && quote(`Last heard ${clock(later.at)}`, later.text, later.clip),
    unit && h("li", h("p", h("b", unit.name), " ", crewOf(unit))),
  );
}

function rescue(mayday) {
  const { now, ric, policy } = board.state;
  const trip = ({ unit, area, in_at, out_at }) => {
    const spent = clock((out_at ?? now) - in_at);
    return h(
      "p",
      h("b", out_at === null ? `${unit} inside ${spent}` : `${unit} out after ${spent}`),
      h("small", `${policy.team} in at ${clock(in_at)}${area && `, to ${area}`}`),
    );
  };
  const ready = ric.filter((name) => name !== mayday.unit);
  const wanted = !ready.length && mayday.found_at === null;
  const naming = mayday.rics.length ? "Name another" : "Name one";
  return h(
    ".rescue",
    mayday.rics.map(trip),
    ready.length > 0 && h("p", h("b", ready.join(", ")), h("small", `${policy.team} standing by`)),
    wanted && h("p.wanted", `No ${policy.team} is standing by`, opens(naming, nextRicSheet)),
    mayday.found_at !== null && h("p", h("b", `Found at ${clock(mayday.found_at)}`)),
  );
}

function steps({ id, at, steps }) {
  const step = ({ text, done_at }, place) => {
    const done = done_at !== null;
    return button(
      [icon(done ? "ticked" : "unticked"), text, done && h("time", `+${clock(done_at - at)}`)],
      () => perform({ type: "tick_step", mayday: id, step: place, done: !done }),
      "step",
      { role: "checkbox", "aria-checked": `${done}`, disabled: !mayAct() },
    );
  };
  return h(".checklist", steps.map(step));
}
