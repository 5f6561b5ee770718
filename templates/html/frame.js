// What surrounds every page: the way to other pages, the warnings, and the step that comes next.

const TAB_KEY = `tcdsl-open:${location.pathname}`;
const PAGE_SIGNS = { about: "i", preconditions: "▶", postconditions: "■", protocol: "✎", result: "Σ" };

/** Null leads to the list of runs. Each tab remembers its own run. */
function openRun(run) {
  view.run = run;
  writeStored("sessionStorage", TAB_KEY, run && run.state.id);
  turnTo(run?.state.page);
}

function turnTo(index, justAnswered = null, details = false) {
  const run = view.run;
  if (run && !run.form.pages[index]) return;
  run?.turnTo(index);
  Object.assign(view, { details, justAnswered, notice: "" });
  draw();
  const main = document.querySelector("main");
  main.scrollTop = 0;
  main.focus();
  showWhetherMoreFollows();
}

function tell(notice) {
  view.notice = notice;
  draw();
}

function draw() {
  const focused = document.activeElement?.id;
  const scrolled = document.querySelector("main")?.scrollTop ?? 0;
  const parts = view.run ? runScreen(view.run) : startScreen();
  document.documentElement.lang = view.run?.form.language ?? contents.language;
  document.getElementById("screen").replaceChildren(...parts.filter(Boolean));
  drawStatus();
  fitStep();
  document.querySelector("main").scrollTop = scrolled;
  document.querySelector("main").addEventListener("scroll", showWhetherMoreFollows);
  showWhetherMoreFollows();
  document.querySelector("[aria-current]")?.scrollIntoView({ inline: "center", block: "nearest" });
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

/** What changes while someone types, so that the blank itself can stay. */
function drawStatus() {
  const isAtRisk = notKept.size > 0 || !canStore();
  const parts = [
    isAtRisk && element("p", { class: "alarm", role: "alert" }, label("cab-no-storage")),
    view.notice && element("p", { class: "notice", role: "status" }, view.notice),
  ];
  document.getElementById("status").replaceChildren(...parts.filter(Boolean));
  document.getElementById("obstacles")?.replaceChildren(...obstacleList());
}

function runScreen(run) {
  const page = run.page;
  const name = element("small", {}, `${run.form.name} ${run.form.mark}`);
  return [
    element(
      "header",
      {},
      button("runs", "☰", () => openRun(null), { "aria-label": label("runs") }),
      element("h1", {}, name, page.title),
      lastAnswer(run),
      clock(),
      themeButton(),
    ),
    element("nav", { "aria-label": label("overview") }, pageButtons(run)),
    element("div", { id: "status" }),
    element("main", { tabindex: -1, class: `${page.kind}-page` }, pageContent(page)),
    neighbours(run),
    element("footer", {}, pageActions(page)),
  ];
}

/** This step's answer; or that of the step before, which leads back to its remark. */
function lastAnswer(run) {
  const page = view.justAnswered ?? run.page;
  const answer = page.kind === "step" && run.entry(page.verdict.id);
  if (!answer) return null;
  const text = `${page.title}: ${SIGNS[answer]} ${label(answer)} ${run.entry(page.time)} ✎`;
  const goThere = () => turnTo(run.form.pages.indexOf(page), null, true);
  return button("last-answer", text, goThere, { class: answer });
}

function pageButtons(run) {
  const hindered = new Set(obstacles(run).filter((flag) => flag.blocking).map((flag) => flag.step));
  return run.form.pages.map((page, index) => {
    let answer = page.verdict ? run.entry(page.verdict.id) : "";
    if (page.kind === "conditions" && !openConditions(page).length) answer = "ok";
    if (answer === "ok" && hindered.has(page.id)) answer = "doubt";
    const text = [PAGE_SIGNS[page.id] ?? page.id, answer && element("small", {}, SIGNS[answer] ?? "!")];
    const current = index === run.state.page && "step";
    const properties = { class: answer, title: page.title, "aria-label": page.title, "aria-current": current };
    return button(`page-${page.id}`, text, () => turnTo(index), properties);
  });
}

function neighbours(run) {
  const index = run.state.page;
  const next = run.form.pages[index + 1];
  const back = index > 0 && button("back", `‹ ${label("cab-back")}`, () => turnTo(index - 1));
  if (!next) return element("aside", {}, back, moreButton());
  const lines = [...next.before, ...(next.description ?? []), ...(next.checks ?? [])];
  const cautions = lines.filter((line) => line.kind === "caution");
  const actions = (next.description ?? []).filter((line) => line.text && line.kind !== "caution");
  const preview = element(
    "span",
    {},
    element("b", {}, `${label("cab-up-next")} ${next.title} `),
    cautions.map((line) => element("mark", {}, `${line.lead} ${line.text}`)),
    actions.map((line) => line.text).join(" · ").replaceAll(": · ", ": "),
  );
  return element("aside", {}, back, button("next", [preview, "›"], () => turnTo(index + 1)), moreButton());
}

/** The device's time, to compare with the recorder's. */
function clock() {
  return element("time", { id: "clock" }, timeOf(new Date()));
}

function themeButton() {
  return button("theme", "◐", toggleTheme, { "aria-label": label("light-dark"), title: label("light-dark") });
}

function toggleTheme() {
  const theme = document.documentElement.dataset.theme === "night" ? "glare" : "night";
  document.documentElement.dataset.theme = theme;
  writeStored("localStorage", "tcdsl-theme", theme);
}
