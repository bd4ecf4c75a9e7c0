// Times and counts as people read them.

export function clock(seconds) {
  const whole = Math.max(0, Math.floor(seconds));
  const two = (number) => String(number).padStart(2, "0");
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  return `${hours ? `${hours}:${two(minutes)}` : minutes}:${two(whole % 60)}`;
}

export const people = (count) => (count === 1 ? "1 person" : `${count} people`);

export const counted = (count, thing) => `${count} ${thing}${count === 1 ? "" : "s"}`;

export const nameOf = (tag, unit) => tag.name || `Member ${unit.tags.indexOf(tag) + 1}`;

export function crewOf({ crew, entry_point, tags }) {
  const names = tags.filter((tag) => tag.name);
  const named = names.map((tag) => (tag.outside ? `${tag.name} (outside)` : tag.name)).join(", ");
  const way = entry_point && `, in by ${entry_point}`;
  return crew ? `${people(crew)}${way}${named && `: ${named}`}` : "Crew size unknown";
}

export const alarmLevel = (level) => `${level}${["st", "nd", "rd"][level - 1] ?? "th"} alarm`;

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const total = (counts) => counts.reduce((sum, count) => sum + count, 0);

export const byName = (one, other) => one.localeCompare(other, "en", { numeric: true });

export const unique = (names) => [...new Set(names.filter(Boolean))];
