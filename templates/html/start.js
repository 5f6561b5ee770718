// The first screen: each case of the file, with its runs.

function touchedRuns() {
  const touched = [...runs.values()].filter((run) => run.isTouched);
  return touched.sort((a, b) => a.state.begun - b.state.begun);
}

function startScreen() {
  const all = touchedRuns();
  const saveAll = button("save-all", `${label("cab-save-all")} (${all.length})`, () => saveFile(all), { class: "primary" });
  return [
    element("header", {}, element("h1", {}, contents.name), clock(), themeButton()),
    element("div", { id: "status" }),
    element("main", { tabindex: -1 }, contents.forms.map(caseEntry), element("p", { class: "keys" }, label("cab-keys"))),
    contents.forms.length > 1 && all.length > 0 && element("footer", {}, saveAll),
  ];
}

function caseEntry(form, index) {
  return element(
    "section",
    { class: "case" },
    element("div", {}, element("h2", {}, `${form.name} ${form.mark}`), element("p", { class: "lead" }, form.title)),
    button(`begin-${index}`, label("cab-begin"), () => openRun(Run.begin(form)), { class: "primary" }),
    touchedRuns().filter((run) => run.form === form).map(runEntry),
  );
}

function runEntry(run) {
  const steps = run.form.questions.steps;
  const begun = new Date(run.state.begun);
  const facts = [
    `${dayOf(begun)} ${timeOf(begun)}`,
    `${steps.filter((step) => run.entry(step.key)).length}/${steps.length} ${label("steps")}`,
    run.entry("result") && label(run.entry("result")),
    label(run.isSaved ? "cab-saved" : "cab-unsaved"),
    run.isFromFile && run.isSaved && label("cab-from-file"),
  ];
  const text = `${label("run")} ${facts.filter(Boolean).join(" · ")} ›`;
  return element(
    "div",
    { class: "run" },
    button(`open-${run.state.id}`, text, () => openRun(run), { class: "open" }),
    deleteButton(`delete-${run.state.id}`, () => run.remove()),
  );
}
