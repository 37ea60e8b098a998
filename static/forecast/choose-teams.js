// Ticks all teams at once, and lists the districts only for a team whose choice is opened.
import { element } from "../web/map.js";

/** @type {(selector: string, within?: ParentNode) => HTMLInputElement[]} */
const boxes = (selector, within = document) => Array.from(within.querySelectorAll(selector));
const [all] = boxes("#all-teams");
const teams = boxes("[name=teams]");
const showAll = () => (all.checked = teams.every((team) => team.checked));

if (all) {
  all.addEventListener("change", () => teams.forEach((team) => (team.checked = all.checked)));
  for (const team of teams) team.addEventListener("change", showAll);
  showAll();
}

function listDistricts(choice) {
  const chosen = boxes(":checked", choice).map((box) => box.value);
  const labels = JSON.parse(document.getElementById("districts").textContent).map(([id, name]) => {
    const label = element("label", "", name);
    const box = { type: "checkbox", name: choice.dataset.name, value: id };
    label.prepend(Object.assign(element("input"), box, { checked: chosen.includes(`${id}`) }));
    return label;
  });
  choice.querySelector("div").replaceChildren(...labels);
}

for (const choice of document.querySelectorAll("details")) {
  choice.addEventListener("toggle", () => listDistricts(choice), { once: true });
  choice.addEventListener("change", () => {
    const names = boxes(":checked", choice).map((box) => box.parentElement.textContent);
    choice.querySelector("summary").textContent = names.join(", ") || choice.dataset.anywhere;
  });
}
