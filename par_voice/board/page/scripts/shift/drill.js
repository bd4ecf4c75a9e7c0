// A drill: the round's label, then one line at a time with what came of the last.

import { board, change, mayAct, onStandby } from "../board.js";
import { button } from "../buttons.js";
import { h } from "../dom.js";
import { send } from "../station.js";
import { choice, fetched, link, panel, screen } from "./parts.js";

const REFRESH = 400; // ms
const LENGTHS = [10, 20, 40];
const VERDICTS = {
  credited: ["Credited", "good"],
  right: ["Right", "good"],
  asked_again: ["Asked again", "doubt"],
  wrong_credit: ["Wrong credit", "bad"],
  false_alarm: ["False alarm", "bad"],
  missed_alarm: ["Alarm missed", "bad"],
  unread: ["Nothing heard", "none"],
  skipped: ["Not counted", "none"],
};

const drill = fetched("/api/drill");
const drills = fetched("/api/drills", () => drill()?.round?.drill);
const next = { who: "", radio: "", where: "", mask: false, lines: 20, alarms: false };

async function keepFresh() {
  if (board.screen === "drill" && !board.lost) await drill.refresh();
  setTimeout(keepFresh, REFRESH);
}
keepFresh();

async function post(path, content) {
  if (await send(path, content)) await drill.refresh();
}

const step = (label, what, line, style = "") =>
  mayAct() && button(label, () => post("/api/drill/steps", { do: what, line }), style);

const resultLink = (id, label, style) =>
  link(label, `/api/drills/${encodeURIComponent(id)}/result`, style);

export function drillScreen() {
  const { round, warning } = drill() ?? {};
  const listed = drills(); // during a round too, so that it is fetched again when that ends
  if (!onStandby()) return screen("Drill", h("p.empty", "There is no drill during an incident."));
  if (round) return screen("Drill", reading(round));
  return screen("Drill", drill() && mayAct() && newRound(warning), earlier(listed));
}

function newRound(warning) {
  const field = (label, name, placeholder) =>
    h(
      "label",
      label,
      h("input", {
        value: next[name],
        placeholder,
        maxlength: 60,
        autocomplete: "off",
        oninput: (event) => (next[name] = event.target.value),
      }),
    );
  const option = (label, name, value) =>
    choice(label, next[name] === value, () => {
      next[name] = value;
      board.draw();
    });
  const start = () => {
    post("/api/drill", { ...next });
    next.alarms = false; // asked for afresh each round
    change({ sheet: null });
  };
  const warn = () => ({
    title: "Use a training channel",
    body: [h("p.lead", warning), button("We are on a training channel", start, "primary")],
  });
  return panel(
    "New round",
    h("p.hint", "One person reads each line over the radio, and sees how it was heard."),
    h(
      ".drill-label",
      field("Who reads", "who", "A name or initials"),
      field("Which radio", "radio", "Portable, mobile"),
      field("Where", "where", "Apparatus bay, basement"),
    ),
    h(".drill-options", option("Mask off", "mask", false), option("Mask on", "mask", true)),
    h(".drill-options", ...LENGTHS.map((lines) => option(`${lines} lines`, "lines", lines))),
    h(
      ".drill-options",
      option("No maydays", "alarms", false),
      option("With maydays", "alarms", true),
    ),
    button("Start", () => (next.alarms ? change({ sheet: warn }) : start()), "primary.drill-start"),
  );
}

function reading({ label, prompt, result, outcomes, lines, summary, stopped, trouble, drill: id }) {
  const marks = Array.from({ length: lines }, (_, at) => VERDICTS[outcomes[at]]?.[1] ?? "");
  return [
    h(".drill-progress", { "aria-hidden": "true" }, ...marks.map((mark) => h(`i.${mark}`))),
    trouble && h("p.drill-trouble", { role: "alert" }, trouble),
    prompt
      ? h(
          "section.drill-line",
          { "aria-live": "polite" },
          h("p.hint", `${label}. Line ${prompt.line} of ${lines}. Read this over the radio:`),
          h("strong", prompt.text),
          h(".row", step("Skip this line", "skip", prompt.line), step("Stop", "stop", 0)),
        )
      : h(
          "section.drill-line",
          h("p.hint", `${label}. ${stopped || "The round is over."}`),
          h("strong", `${summary.right} of ${summary.heard} right`),
          h("p", `The true rate is likely to be ${summary.right_interval.join(" to ")}%.`),
          h(".row", resultLink(id, "See the result", "primary"), step("Done", "close", 0)),
        ),
    result && lastLine(result),
  ];
}

function lastLine({ line, text, heard, outcome, explanation, clipped, faint }) {
  const [verdict, mark] = VERDICTS[outcome];
  return h(
    `section.drill-last.${mark}`,
    { role: "status" },
    h(
      "div",
      h("h2", `Line ${line}: ${verdict}`),
      h("p", explanation),
      h("p.hint", `The line was “${text}”`),
      heard && h("p", "Heard: ", h("b", `“${heard}”`)),
      clipped && h("p", h("b", "Too loud: turn the station's radio down.")),
      faint && h("p", h("b", "Faint: turn the station's radio up.")),
    ),
    h(
      ".row",
      step("Read it again", "again", line),
      mark !== "none" && step("It was misread", "leave_out", line),
    ),
  );
}

function earlier(listed) {
  const day = (began) => new Date(began * 1000).toLocaleDateString(undefined, { dateStyle: "full" });
  const line = ({ id, began, right, heard, wrong_credits }) =>
    h(
      "li",
      { "data-key": id },
      h(
        "p",
        h("strong", day(began)),
        h("small", `${right} of ${heard} right. Wrong credits: ${wrong_credits}.`),
      ),
      resultLink(id, "Result"),
    );
  return listed?.length > 0 && panel("Results", h("ul.incidents", listed.map(line)));
}
