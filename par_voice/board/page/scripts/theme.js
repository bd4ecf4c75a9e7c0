// Day or night colours: the device's own setting, until this viewer chooses.

const root = document.documentElement;

export const isNight = () => root.dataset.theme === "night";

export function applyTheme() {
  const device = matchMedia("(prefers-color-scheme: dark)").matches ? "night" : "day";
  root.dataset.theme = localStorage.getItem("theme") ?? device;
}

export function switchTheme() {
  localStorage.setItem("theme", isNight() ? "day" : "night");
  applyTheme();
}
