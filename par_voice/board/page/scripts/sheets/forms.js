// A sheet is a function that gives { title, body }, or null once it has nothing left to show.

import { areas } from "../board.js";
import { button } from "../buttons.js";
import { h } from "../dom.js";
import { act } from "../station.js";
import { unique } from "../words.js";

export const field = (label, name, more = {}) =>
  h("label", label, h("input", { name, maxlength: 60, autocomplete: "off", ...more }));

/** `makeAction` is given the form's FormData. */
export function form(makeAction, ...children) {
  const onsubmit = (event) => {
    event.preventDefault();
    act(makeAction(new FormData(event.target, event.submitter)));
  };
  return h("form", { onsubmit }, children);
}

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
    form(
      (data) => makeAction(data.get("other")),
      h(".row", field(other, "other", { required: true }), submit("Done")),
    ),
  ],
});

export const numbers = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, place) => first + place);

export const usualAreas = () => [...areas(), "Division 1", "Division 2", "Roof", "Staging"];
