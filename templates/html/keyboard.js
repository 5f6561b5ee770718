// The keys. The label `cab-keys` lists them for the tester, so change both.

function onKey(event) {
  const key = event.key.toLowerCase();
  if ((event.ctrlKey || event.metaKey) && key === "s") {
    event.preventDefault();
    if (!view.run) document.getElementById("save-all")?.click();
    else if (view.run.page.kind === "result") saveFile([view.run]);
    else turnTo(view.run.form.pages.length - 1);
    return;
  }
  if (event.target.matches("input, textarea")) {
    if (key === "escape") document.querySelector("main").focus();
    return;
  }
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const action = actionOfKey(key);
  if (!action) return;
  event.preventDefault();
  // A key that is held down must not answer step after step.
  if (!event.repeat) action();
}

function actionOfKey(key) {
  if (key === "t") return toggleTheme;
  const run = view.run;
  if (!run) return null;
  const actions = {
    arrowleft: () => turnTo(run.state.page - 1),
    arrowright: () => turnTo(run.state.page + 1),
  };
  if (run.page.kind === "conditions") actions.o = confirmConditions;
  if (run.page.kind === "step") {
    actions.o = () => answerStep("ok");
    actions.n = () => answerStep("nok");
    actions["-"] = () => answerStep("skipped");
    actions.d = toggleDetails;
    actions.r = () => {
      turnTo(run.state.page, null, true);
      document.getElementById(run.page.remark).focus();
    };
  }
  return actions[key];
}
