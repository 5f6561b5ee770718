// Starts the form, and keeps it in step with other tabs.

async function takeFromOtherTab(event) {
  if (!event.key?.startsWith(RUN_PREFIX)) return;
  const id = event.key.slice(RUN_PREFIX.length);
  const state = readStored("localStorage", event.key);
  const known = runs.get(id);
  const isOpen = Boolean(known) && known === view.run;
  if (!state) {
    // Deleted there. A run that is open here is still wanted.
    if (isOpen) known.keep();
    else runs.delete(id);
  } else if (known) {
    const isSame = known.state.revision === state.revision;
    known.state = { ...state, page: known.state.page };
    if (isSame && isOpen) return;
    await loadPhotos(known);
  } else {
    await loadPhotos(new Run(state));
  }
  if (isOpen || !view.run) draw();
}

function warnOfLoss(event) {
  if (notKept.size > 0 && touchedRuns().some((run) => !run.isSaved)) event.preventDefault();
}

async function start() {
  const prefersNight = matchMedia("(prefers-color-scheme: dark)").matches;
  const theme = readStored("localStorage", "tcdsl-theme") ?? (prefersNight ? "night" : "glare");
  document.documentElement.dataset.theme = theme;
  if (!fileData) {
    const message = element("p", { class: "alarm" }, label("cab-browser-copy"));
    return document.getElementById("screen").replaceChildren(message);
  }
  for (const state of storedRuns()) new Run(state);
  const ofFile = fileData.runs.map(runOfFile);
  await Promise.all([...runs.values()].map(loadPhotos));

  addEventListener("keydown", onKey);
  addEventListener("storage", takeFromOtherTab);
  addEventListener("beforeunload", warnOfLoss);
  addEventListener("resize", () => [fitStep(), showWhetherMoreFollows()]);
  setInterval(() => document.getElementById("clock").replaceChildren(timeOf(new Date())), 250);

  const ofThisTab = runs.get(readStored("sessionStorage", TAB_KEY));
  const isReload = performance.getEntriesByType("navigation")[0]?.type !== "navigate";
  if (ofThisTab && (isReload || !ofFile.length)) return openRun(ofThisTab);
  const isOutdated = ofFile.some((run) => run.hasOtherState);
  openRun(ofFile.length === 1 && !isOutdated ? ofFile[0] : null);
  if (isOutdated) tell(label("cab-other-state"));
}

start();
