// Find a place of any level by the first letters of its words, or by its code.
const MOST_MATCHES = 12;
const plain = (text) => ` ${text.normalize("NFD").replace(/\p{M}|['’]/gu, "").toLowerCase().replace(/[^\p{L}\p{N}.]+|\.(?!\d)/gu, " ").replace(/ +/g, " ").trim()} `;

const searchable = remembered(async (level) => {
  const { columns } = await columnsOf(`places-${levelAt(level)}`);
  const names = columns.geoid.map((_, at) => columns.full_name[at] ?? columns.name[at]);
  return { columns, names, texts: names.map((name, at) => plain(`${name} ${columns.geoid[at]}`)) };
});

/** Names that start with the text come first, then whole words, and larger areas before smaller. */
async function matchesOf(text, levels) {
  const asked = plain(text);
  const [words, found] = [asked.split(" ").filter(Boolean), []];
  for (const level of words.length ? levels : []) {
    const { columns, names, texts } = await searchable(level);
    texts.forEach((own, at) => {
      if (!words.every((word) => own.includes(` ${word}`))) return;
      const score = 4 * own.startsWith(asked) + 2 * words.every((word) => own.includes(` ${word} `)) + own.startsWith(asked.trimEnd());
      found.push({ key: `${level}:${columns.geoid[at]}`, name: names[at], level, geoid: columns.geoid[at], score });
    });
  }
  return found.sort((a, b) => b.score - a.score);
}

function closeMatches() {
  $("matches").replaceChildren();
  $("search").ariaExpanded = "false";
  $("search").removeAttribute("aria-activedescendant");
}

function highlight(option) {
  for (const one of $("matches").children) one.ariaSelected = `${one === option}`;
  if (option) $("search").setAttribute("aria-activedescendant", option.id);
  option?.scrollIntoView({ block: "nearest" });
}

let searching = Promise.resolve();
async function search() {
  const text = $("search").value;
  const levels = picking === "service" ? [serviceLevel()] : study.levels.map((level) => level.level);
  const found = await matchesOf(text, levels);
  if (text !== $("search").value) return;
  const options = found.slice(0, MOST_MATCHES).map((match, at) => Object.assign(element("li", [match.name, " ", element("span", `${levelName(match.level)} ${match.geoid}`, "note")]), {
    id: `match-${at}`,
    role: "option",
    onclick: () => {
      $("search").value = "";
      closeMatches();
      pick(match.key);
    },
  }));
  const more = found.length > MOST_MATCHES ? `${count(found.length - MOST_MATCHES)} more match. Type more to narrow them.` : text.trim() && !found.length && "No place matches.";
  $("matches").replaceChildren(...options, ...(more ? [Object.assign(element("li", more, "note"), { role: "status" })] : []));
  $("search").ariaExpanded = `${options.length > 0}`;
  highlight(options[0]);
}

$("search").oninput = () => (searching = search());
$("search").onblur = closeMatches;
$("matches").onmousedown = (event) => event.preventDefault(); // or the list would close under the click
$("search").onkeydown = async (event) => {
  if (event.key === "Escape") closeMatches();
  if (!["ArrowDown", "ArrowUp", "Enter"].includes(event.key)) return;
  event.preventDefault();
  await searching;
  const options = [...$("matches").querySelectorAll("[role=option]")];
  const at = options.findIndex((option) => option.ariaSelected === "true");
  if (!options.length) searching = search();
  else if (event.key === "Enter") options[at].click();
  else highlight(options.at((at + (event.key === "ArrowDown" ? 1 : -1)) % options.length));
};
