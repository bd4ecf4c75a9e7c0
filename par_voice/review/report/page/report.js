const rows = [...document.querySelectorAll("#log tr")];
const search = document.getElementById("search");
const doubts = document.getElementById("doubts");
const player = new Audio();
let playing = null;

function filter() {
  const wanted = search.value.trim().toLowerCase().replace(/\s+/g, " ");
  for (const row of rows) {
    const fits = row.textContent.toLowerCase().replace(/\s+/g, " ").includes(wanted);
    row.hidden = !fits || (doubts.checked && !row.classList.contains("uncertain"));
  }
  const shown = rows.filter((row) => !row.hidden).length;
  document.getElementById("found").value = shown < rows.length ? `${shown} of ${rows.length}` : "";
}

function stop() {
  player.pause();
  playing?.setAttribute("aria-pressed", "false");
  playing = null;
}

function soundOf(button) {
  return document.getElementById(`clip-${button.dataset.clip}`)?.content.firstChild;
}

function play(button) {
  const again = button === playing;
  stop();
  if (again) return;
  playing = button;
  button.setAttribute("aria-pressed", "true");
  player.src = soundOf(button).getAttribute("src");
  // Another clip may be chosen before this one starts, which is no fault.
  player.play().catch(() => button === playing && stop());
}

function go(at) {
  search.value = "";
  doubts.checked = false;
  filter();
  const chosen = rows.find((row) => Number(row.dataset.at) >= at) ?? rows.at(-1);
  for (const row of rows) row.classList.toggle("chosen", row === chosen);
  chosen?.scrollIntoView({ block: "center" });
}

for (const button of document.querySelectorAll(".play")) button.hidden = !soundOf(button);
player.addEventListener("ended", stop);
search.addEventListener("input", filter);
doubts.addEventListener("change", filter);
document.getElementById("print").addEventListener("click", () => print());
document.addEventListener("click", (event) => {
  const target = event.target.closest("[data-clip], [data-go]");
  if (!target) return;
  event.preventDefault();
  if (target.dataset.clip) play(target);
  else go(Number(target.dataset.go));
});
