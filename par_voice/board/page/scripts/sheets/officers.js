// Accountability officers: people who hold the passports at a side of the building or in a lobby.

import { board, insideFirst, mayAct, onScene, unitNamed } from "../board.js";
import { button, choice, does, opens } from "../buttons.js";
import { h } from "../dom.js";
import { perform } from "../station.js";
import { counted, crewOf, nameOf, people, total } from "../words.js";
import { choiceSheet, part, usualPosts } from "./forms.js";

export const officerName = ({ name, unit }) => (name ? `${name} (${unit})` : unit);

/** A supervisor answers for every post. */
export function charge({ supervises, units }) {
  const { officers, people_inside } = board.state;
  if (supervises) {
    const posts = officers.filter((officer) => !officer.supervises).length;
    return `${counted(posts, "officer")}, ${people(people_inside)} inside`;
  }
  const inside = total(units.map((name) => unitNamed(name).inside));
  return `${counted(units.length, "crew")}, ${people(inside)} inside`;
}

export function officersSheet() {
  const { officers } = board.state;
  const posted = (officer) =>
    h(
      ".row",
      h("p", h("b", `${officer.post}: ${officerName(officer)}. `), charge(officer)),
      does("Relieve", { type: "relieve_officer", unit: officer.unit, tag: officer.tag }),
    );
  const free = (unit) =>
    unit.tags
      .filter((tag) => !tag.post && (tag.outside || unit.place !== "hazard"))
      .map((tag) => opens(`${nameOf(tag, unit)}, ${unit.name}`, () => postSheet(unit, tag)));
  return {
    title: "Accountability officers",
    body: [officers.map(posted), part("Post someone who is outside", insideFirst().map(free))],
  };
}

export function postSheet(unit, person) {
  let supervises = person.supervises;
  const posting = (post) => ({
    type: "post_officer",
    unit: unit.name,
    tag: person.id,
    post,
    supervises,
  });
  return () => {
    const title = `${nameOf(person, unit)} keeps accountability at`;
    const { body } = choiceSheet(title, [...usualPosts(), "Command post"], "Other", posting)();
    const toggle = choice(
      "Supervises the other officers",
      supervises,
      () => (supervises = !supervises),
    );
    return { title, body: [h(".row", toggle), body] };
  };
}

/** One officer's own board. It stays open, to take one passport after another. */
export const postBoardSheet = (tag) => () => {
  const officer = board.state.officers.find((each) => each.tag === tag);
  if (!officer) return null;
  if (officer.supervises) return officersSheet();
  const moves = (label, type, unit) =>
    mayAct() && button(label, () => perform({ type, unit, entry_point: officer.post }));
  const held = (name) =>
    h(
      ".row",
      { "data-key": name },
      h("p", h("b", name), " ", crewOf(unitNamed(name))),
      moves("Comes out", "leave", name),
    );
  const others = onScene().filter(({ name }) => !officer.units.includes(name));
  return {
    title: `${officer.post}: ${officerName(officer)}`,
    body: [
      h("p.lead", charge(officer)),
      officer.units.map(held),
      part(
        `Goes in by ${officer.post}`,
        others.map(({ name }) => moves(name, "enter", name)),
      ),
    ],
  };
};
