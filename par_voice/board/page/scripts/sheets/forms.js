// A sheet is a function that gives { title, body }, or null once it has nothing left to show.

import { OUTSIDE_JOBS, board, onScene } from "../board.js";
import { button } from "../buttons.js";
import { h, shown } from "../dom.js";
import { act } from "../station.js";
import { byName, unique } from "../words.js";

export const LONGEST_NAME = 60; // the station refuses a longer one

const USUAL_AREAS = ["Attack", "Search", "Basement", "Division 1", "Division 2", "Roof"];
const USUAL_POSTS = ["Side A", "Side B", "Side C", "Side D", "Lobby"];

/** Buttons under a heading, or nothing if there are none. */
export const part = (title, buttons) =>
  shown(buttons).length > 0 && [h("h3", title), h(".choices", { "data-key": title }, buttons)];

export const field = (label, name, more = {}) =>
  h("label", label, h("input", { name, maxlength: LONGEST_NAME, autocomplete: "off", ...more }));

/** `makeAction` is given the form's FormData. */
export const form = (makeAction, ...children) => formFor((data) => act(makeAction(data)), children);

function formFor(use, children) {
  const onsubmit = (event) => {
    event.preventDefault();
    use(new FormData(event.target, event.submitter));
  };
  return h("form", { onsubmit }, children);
}

export const otherField = (label, use) =>
  formFor(
    (data) => use(data.get("other")),
    h(".row", field(label, "other", { required: true }), submit("Done")),
  );

export const submit = (label, more = {}) => h("button.primary", { type: "submit", ...more }, label);

/** One tap for a usual answer, with a field for any other. */
export const choiceSheet = (title, usual, other, makeAction, lead) => () => ({
  title,
  body: [
    lead && h("p.lead", lead),
    h(
      ".choices",
      unique(usual).map((text) => button(text, () => act(makeAction(text)))),
    ),
    otherField(other, (text) => act(makeAction(text))),
  ],
});

export const numbers = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, place) => first + place);

/** In the hazard area: those in use, and those that most fires have. */
export function usualAreas() {
  const inside = onScene().filter((unit) => unit.place === "hazard");
  const used = inside.map((unit) => unit.assignment).filter((area) => !OUTSIDE_JOBS.includes(area));
  return unique([...used, ...USUAL_AREAS]).sort(byName);
}

export const usualPosts = () =>
  unique([
    ...USUAL_POSTS,
    ...board.state.officers.filter((each) => !each.supervises).map((each) => each.post),
    ...onScene().map((unit) => unit.entry_point),
  ]);
