// What is missing or contradictory in a run. These are the rules of results/examination.py that a
// cab form can break; a test compares the two.

/** As results/returned/entries.py reads a number. Null if the text is none, or is ambiguous. */
function numberIn(text, unit, language) {
  const pattern = unit.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  const around = new RegExp(`^${pattern}\\s*|\\s*${pattern.replaceAll("/", "/?")}$`, "gi");
  const bare = text.replace(around, "");
  if (!/^[-+−]?[0-9]{1,15}([.,][0-9]{1,15})?$/.test(bare)) return null;
  const mayBeThousands = /^[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}$/.test(bare);
  if (mayBeThousands && bare.includes(language === "de" ? "." : ",")) return null;
  return Number(bare.replace(",", ".").replace("−", "-"));
}

function applies(question, entries) {
  return !question.under.some((key) => entries[key] === "na");
}

/** Each flag has `code`, `step`, `detail` and `blocking`. Its `key` is empty, unless a typed value is at fault. */
function examine(form, entries) {
  const flags = [];
  const flag = (code, step = "", detail = "", blocking = true, key = "") =>
    flags.push({ code, step, detail, blocking, key });
  const entry = (key) => (entries[key] ?? "").trim();
  const applying = (questions) => questions.filter((question) => applies(question, entries));
  const { steps, branches, records, checkpoints } = form.questions;
  const claimsPass = ["ok", "okmb"].includes(entry("result"));

  function verdict() {
    if (!entry("result")) flag("no-verdict");
    const remarks = [entry("p_remarks"), ...steps.map((step) => entry(`note_${step.key}`))];
    if (entry("result") === "okmb" && !/[\p{L}\p{N}]/u.test(remarks.join(""))) flag("no-remark");
  }

  function doesNotApply() {
    const vehicleHas = new Map();
    for (const { key, step, name, feature, present } of applying(branches)) {
      if (entry(key) !== "na") continue;
      if (!vehicleHas.has(feature)) vehicleHas.set(feature, !present);
      if (vehicleHas.get(feature) === present) flag("branch-applies", step, name);
    }
    for (const point of checkpoints) {
      if (!applies(point, entries) && entry(point.key)) flag("branch-answered", point.step, point.name);
    }
  }

  function checkpoint({ key, step, name, isCondition }) {
    const isStepOk = steps.some((own) => own.step === step && entry(own.key) === "ok");
    if (entry(key) === "nok") flag("checkpoint-nok", step, name, claimsPass || isStepOk);
    else if (!entry(key) && isCondition && claimsPass) flag("checkpoint-open", step, name);
  }

  function stepVerdict({ key, step }) {
    if (entry(key) === "nok") flag("step-nok", step, "", claimsPass);
    else if (entry(key) === "skipped") flag("step-skipped", step, "", claimsPass);
    else if (!entry(key) && claimsPass) flag("step-open", step);
    else if (entry(key) === "ok") {
      const own = applying(checkpoints).filter((point) => point.step === step);
      const unticked = own.filter((point) => !entry(point.key)).map((point) => point.name);
      if (unticked.length && unticked.length < own.length) flag("some-ticked", step, unticked.join("; "));
    }
  }

  function value({ key, step, name, unit, bounds, bearsOnVerdict }) {
    if (!entry(key)) {
      if (bearsOnVerdict && claimsPass) flag("blank-empty", step, name, false);
    } else if (bounds) {
      const number = numberIn(entry(key), unit, form.language);
      if (number === null) flag("unreadable", step, `${name}: ${entry(key)}`, bearsOnVerdict, key);
      else if (number < (bounds.minimum ?? -Infinity) || number > (bounds.maximum ?? Infinity)) {
        const shown = String(number).replace(".", form.language === "de" ? "," : ".");
        flag("beyond-bound", step, `${name}: ${shown} ${unit}`.trim(), bearsOnVerdict, key);
      }
    }
  }

  function protocol() {
    const tomorrow = new Date();
    tomorrow.setDate(tomorrow.getDate() + 1);
    if (!entry("p_date")) flag("no-date", "", "", false);
    else if (/^\d{4}-/.test(entry("p_date")) && entry("p_date") > dayOf(tomorrow)) {
      flag("future-date", "", entry("p_date"));
    }
    if (!entry("p_tester")) flag("no-tester", "", "", false);
  }

  verdict();
  doesNotApply();
  applying(checkpoints).forEach(checkpoint);
  steps.forEach(stepVerdict);
  applying(records).forEach(value);
  protocol();
  return flags;
}

/** Until the verdict is given, also all that would stand against an ok. */
function obstacles(run) {
  const entries = run.state.entries;
  if (entries.result) return examine(run.form, entries);
  const noVerdict = { code: "no-verdict", step: "", detail: "", blocking: true };
  return [...examine(run.form, { ...entries, result: "ok" }), noVerdict];
}
