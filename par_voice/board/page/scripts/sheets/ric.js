// Sending the rescue crew, and naming the next one.

import { board, insideFirst, maydayNumbered } from "../board.js";
import { choice, does } from "../buttons.js";
import { h } from "../dom.js";
import { unique } from "../words.js";
import { LONGEST_NAME, part, usualAreas } from "./forms.js";

const isFree = (unit) => unit.status !== "missing" && unit.role === "";

/** Until a place is chosen, it follows the last that the mayday's crew reported. */
export function deploySheet(mayday, lastAssigned = "") {
  let chosen = null;
  return () => {
    const { ric, policy } = board.state;
    const reported = maydayNumbered(mayday?.id)?.last_place.slice(0, LONGEST_NAME) ?? lastAssigned;
    const area = chosen ?? reported;
    const send = (unit, style) =>
      does(unit, { type: "deploy_ric", unit, area, mayday: mayday?.id ?? null }, style);
    const place = (name) => choice(name, name === area, () => (chosen = name));
    const others = insideFirst().filter(isFree);
    const [outside, inside] = [false, true].map((hazard) =>
      others.filter((unit) => (unit.place === "hazard") === hazard).map(({ name }) => send(name)),
    );
    return {
      title: `Send the ${policy.team}${area ? ` to ${area}` : ""}`,
      body: [
        h("p.lead", "This records it on the board. Give the order on the radio."),
        !ric.length && h("p.lead", h("b", `No ${policy.team} is standing by.`)),
        part(
          "Standing by",
          ric.map((name) => send(name, "danger")),
        ),
        part("To", unique([reported, ...usualAreas()]).map(place)),
        part("Other crews outside", outside),
        part("Crews already inside", inside),
      ],
    };
  };
}

export const nextRicSheet = () => () => {
  const outside = insideFirst().filter((unit) => isFree(unit) && unit.place !== "hazard");
  const name = (unit) => does(unit.name, { type: "set_role", unit: unit.name, role: "ric" });
  return {
    title: `Who is the ${board.state.policy.team} now?`,
    body: outside.length
      ? h(".choices", outside.map(name))
      : h("p.lead", "No crew is free outside. Call for another, and check it in when it arrives."),
  };
};
