// Banners. Each sounds until it is acknowledged, and stays as a strip until it is resolved.

import { board, change, mayAcknowledge, mayAct, unitNamed } from "./board.js";
import { button, does, guarded, opens, playButton } from "./buttons.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";
import { deploySheet } from "./sheets/ric.js";
import { capital, clock, people } from "./words.js";

const CREWS_IN_BANNER = 2;

export function titleOf(alert) {
  const titles = {
    mayday: "Mayday",
    deploy_ric: `Deploy ${board.state.policy.team}`,
    evacuation: "Abandon",
    distress: "Distress",
    deaf: "Not hearing",
    overdue: "Overdue",
    par_due: "PAR due",
    check: "Check",
  };
  return titles[alert.kind] ?? alert.kind;
}

/** What may have been an alarm, but was too faint to sound one. */
const isFaint = (alert) => alert.kind === "check" && alert.cause === "faint";

export function banners() {
  const { maydays } = board.state;
  const hasPanel = (alert) => maydays.some((mayday) => mayday.alert === alert.id);
  const alerts = board.state.alerts.filter((alert) => !hasPanel(alert));
  const sounding = alerts.filter((alert) => alert.acknowledged_at === null);
  const silenced = alerts.filter((alert) => alert.acknowledged_at !== null);
  // Only the gravest is spelt out, so that a second alarm is never pushed out of sight.
  const gravest = !maydays.length && sounding.find((alert) => alert.urgent);
  const draw = (alert) => banner(alert, alert === gravest);
  return h("section.banners", { "aria-label": "Alerts" }, sounding.map(draw), silenced.map(draw));
}

function banner(alert, inFull) {
  const sounding = alert.acknowledged_at === null;
  const looks = [alert.urgent ? "urgent" : "routine", sounding ? "sounding" : "", inFull && "full"];
  const reason = alert.reason.replace(`${titleOf(alert)}: `, "");
  const openDetails = () => change({ sheet: () => alertSheet(alert.id) });
  return h(
    `article.banner.${looks.filter(Boolean).join(".")}`,
    { "data-key": alert.id, "data-kind": alert.kind, role: sounding && "alert" },
    button(
      [
        icon(alert.urgent ? "missing" : "warning"),
        h("strong", titleOf(alert)),
        h("span.reason", capital(reason), unnamed(alert), isFaint(alert) && h("q", alert.words)),
        h("time", clock(alert.at)),
      ],
      openDetails,
      "headline",
    ),
    h(
      ".answers",
      alert.kind === "par_due" ? startDue(alert) : playButton(alert.clip),
      alert.ric && (inFull || !sounding) && sendRic(alert),
      isFaint(alert) && mayAct() && raiseButton(alert),
      acknowledgeButton(alert),
    ),
    inFull && alert.ric && details(alert, CREWS_IN_BANNER),
  );
}

/** An urgent alert names every unit at issue, whatever its reason says. */
function unnamed({ urgent, units, reason }) {
  return urgent && units.some((unit) => !reason.includes(unit)) && ` (${units.join(", ")})`;
}

export const acknowledgeButton = (alert) =>
  alert?.acknowledged_at === null &&
  mayAcknowledge() &&
  guarded("Acknowledge", { type: "acknowledge", alert: alert.id }, "primary");

/** For the person who has played it, and heard more than the station did. */
function raiseButton({ id, reason }) {
  if (/abandon/.test(reason)) return guarded("Abandon", { type: "order_abandon" }, "danger");
  const help = /mayday|call for help/.test(reason);
  return help && guarded("It is a mayday", { type: "declare_mayday", alert: id }, "danger");
}

function startDue({ units }) {
  const unit = units.length === 1 ? units[0] : null;
  const area = units.length > 1 ? unitNamed(units[0])?.assignment || null : null;
  return does("Start PAR", { type: "start_par", unit, area });
}

const sendRic = (alert) =>
  opens(`Send ${board.state.policy.team}`, () => deploySheet(null, alert.crews[0]?.assignment));

function details(alert, most) {
  const more = alert.crews.length - most;
  const unquoted = alert.crews.every((crew) => crew.last_words !== alert.words) && alert.words;
  const steps = board.state.policy.next_steps.map((step) => h("li", step));
  return h(
    ".details",
    unquoted && h(".crew", h("q.lead", alert.words)),
    alert.crews.slice(0, most).map(crewDetails),
    h(
      ".steps",
      more > 0 && h("p", `Tap the heading for the people of the other ${more}.`),
      h("b", alert.ric),
      h("ol", steps),
    ),
  );
}

function crewDetails(crew) {
  const way = crew.entry_point ? `, in by ${crew.entry_point}` : "";
  const heard =
    crew.last_heard_at === null
      ? h("p", "Not heard on the radio")
      : h("p", `Last heard ${clock(crew.last_heard_at)}: `, h("q", crew.last_words));
  return h(
    ".crew",
    h(
      "div",
      h("b", `${crew.unit} · ${crew.assignment || "no assignment"}${way}`),
      h("p", crew.people ? people(crew.people) : "Crew size unknown", names(crew)),
      heard,
    ),
    playButton(crew.last_clip),
  );
}

const names = (crew) => (crew.names.length ? `: ${crew.names.join(", ")}` : "");

function alertSheet(id) {
  const alert = board.state.alerts.find((each) => each.id === id);
  if (!alert) return null;
  return {
    title: `${titleOf(alert)} at ${clock(alert.at)}`,
    body: [
      h("p.lead", alert.reason),
      alert.ric ? details(alert, Infinity) : alert.words && h("q", alert.words),
      h(
        ".choices",
        playButton(alert.clip, "Play"),
        alert.ric && sendRic(alert),
        alert.acknowledged_at === null &&
          does("Acknowledge", { type: "acknowledge", alert: id }, "primary"),
        does("Clear this alert", { type: "resolve", alert: id }),
      ),
    ],
  };
}
