// What each kind of page shows, and the large buttons at its foot.

/** After a tap has turned the page, a bouncing finger must not answer the next step. */
const REST_MILLISECONDS = 500;

function pageContent(page) {
  const before = drawLines(page.before);
  switch (page.kind) {
    case "step":
      return [before, stepContent(page)];
    case "about":
      return [element("p", { class: "lead" }, view.run.form.title), drawRows(page.rows), view.run.form.foot];
    case "conditions":
    case "protocol":
      return [before, drawRows(page.rows)];
    case "result":
      return [choices(page.verdict), element("div", { id: "obstacles" }), drawRows(page.rows)];
    default:
      throw new Error(`unknown kind of page: ${page.kind}`);
  }
}

function stepContent(page) {
  const gone = page.gone.map((text) => element("li", {}, text));
  return [
    view.details ? stepDetails(page) : stepNotes(page),
    element(
      "div",
      { class: "step" },
      element("div", { class: "description" }, drawLines(page.description, view.details)),
      element("div", { class: "checks" }, drawLines(page.checks, view.details)),
      gone.length > 0 &&
        element("div", { class: "gone" }, element("h2", {}, label("cab-gone")), element("ul", {}, gone)),
    ),
  ];
}

function stepNotes(page) {
  const photos = view.run.state.photos.filter((photo) => photo.step === page.id).length;
  const notes = [view.run.entry(page.remark), photos && `${photos} × ${label("cab-photo")}`].filter(Boolean);
  return notes.length > 0 && element("p", { class: "notes" }, `✎ ${notes.join(" · ")}`);
}

function stepDetails(page) {
  const run = view.run;
  const setNow = () => {
    run.change(() => run.putTime(page.time, new Date()));
    draw();
  };
  const takeBack = () => {
    run.change(() => [page.verdict.id, page.time].forEach((key) => run.put(key, "")));
    draw();
  };
  return element(
    "div",
    { class: "details" },
    blank({ id: page.remark, kind: "long", label: label("step-remark") }),
    blank({ id: page.time, kind: "time", label: label("step-time") }),
    button("now", label("cab-now"), setNow),
    run.entry(page.verdict.id) && button("take-back", label("cab-take-back"), takeBack),
    photosOf(page.id),
  );
}

/** A first answer turns the page. A correction stays, to show that the time has stayed too. */
function answerStep(answer) {
  const run = view.run;
  const page = run.page;
  if (view.isResting) return;
  const isCorrection = Boolean(run.entry(page.verdict.id));
  run.answer(page.verdict.id, answer);
  if (isCorrection) tell(`${label("cab-time-stays")} ${run.entry(page.time)}`);
  else turnOn(page);
}

function openConditions(page) {
  const entries = view.run.state.entries;
  const isOpen = (point) => point.step === page.id && applies(point, entries) && !entries[point.key];
  return view.run.form.questions.checkpoints.filter(isOpen);
}

/** Only those that have been on the screen. If others are left, they come into sight. */
function confirmConditions() {
  const run = view.run;
  if (view.isResting) return;
  for (const { key } of openConditions(run.page)) {
    if (hasComeIntoSight(document.getElementById(`${key}_is_ok`))) run.answer(key, "ok");
  }
  if (!openConditions(run.page).length) return turnOn(null);
  rest();
  draw();
  scrollOn();
}

function turnOn(answeredPage) {
  rest();
  turnTo(view.run.state.page + 1, answeredPage);
}

function rest() {
  view.isResting = true;
  setTimeout(() => {
    view.isResting = false;
    for (const large of document.querySelectorAll("footer [disabled]")) large.disabled = false;
  }, REST_MILLISECONDS);
}

function toggleDetails() {
  view.details = !view.details;
  draw();
  document.querySelector("main").scrollTop = 0;
}

function pageActions(page) {
  const disabled = view.isResting && "";
  if (page.kind === "step") {
    const verdict = (answer) =>
      choice(page.verdict.id, answer, label(answer), () => answerStep(answer), { disabled });
    const details = button("details", label("cab-details"), toggleDetails, { "aria-expanded": String(view.details) });
    return [verdict("nok"), element("div", { class: "lesser" }, details, verdict("skipped")), verdict("ok")];
  }
  if (page.kind === "result") {
    return button("save", label("cab-save"), () => saveFile([view.run]), { class: "primary" });
  }
  if (page.kind === "conditions" && openConditions(page).length) {
    return button("all-ok", `✓ ${label("cab-rest-ok")}`, confirmConditions, { class: "choice ok", disabled });
  }
  return button("go-on", `${label("cab-next")} ›`, () => turnOn(null), { class: "primary", disabled });
}

function obstacleList() {
  const pages = view.run.form.pages;
  const entry = (flag) => {
    const onProtocol = !["no-verdict", "no-remark"].includes(flag.code);
    const index = pages.findIndex((page) => page.id === (flag.step || (onProtocol ? "protocol" : "result")));
    const text = [flag.step && pages[index].title, label(`flag-${flag.code}`), flag.detail];
    const goThere = () => turnTo(index, null, true);
    return element("li", {}, button(undefined, text.filter(Boolean).join(": "), goThere));
  };
  const list = (name, flags) =>
    flags.length > 0 && element("div", { id: name }, element("h2", {}, label(`cab-${name}`)), element("ul", {}, flags.map(entry)));
  const flags = obstacles(view.run);
  const blocking = flags.filter((flag) => flag.blocking);
  const isClear = !blocking.length && view.run.entry("result") !== "nok";
  return [
    isClear && element("p", { id: "clear" }, `✓ ${label("cab-clear")}`),
    list("blocking", blocking),
    list("notes", flags.filter((flag) => !flag.blocking)),
  ].filter(Boolean);
}
