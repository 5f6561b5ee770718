// The controls for answers: buttons to choose with, blanks to type into, and photos.

/** No answer is told by its colour alone. */
const SIGNS = { ok: "✓", okmb: "✓", nok: "✗", skipped: "–", seen: "✓", unseen: "–", na: "–" };

function choice(key, answer, text, onclick, properties = {}) {
  const pressed = String(view.run.entry(key) === answer);
  const own = { class: `choice ${answer}`, "aria-pressed": pressed, ...properties };
  return button(`${key}_is_${answer}`, `${SIGNS[answer]} ${text}`, onclick, own);
}

/** A second tap takes the answer back. */
function choices(field, options = field.options) {
  const choose = (answer) => () => {
    view.run.answer(field.id, view.run.entry(field.id) === answer ? "" : answer);
    draw();
  };
  const buttons = options.map(([answer, text]) => choice(field.id, answer, text, choose(answer)));
  return element("span", { class: "choices", role: "group", "aria-label": field.label }, buttons);
}

function faultOfValue(key) {
  const flag = examine(view.run.form, view.run.state.entries).find((own) => own.key === key);
  return flag ? label(`flag-${flag.code}`) : "";
}

function inputFor(field) {
  const id = field.id;
  switch (field.kind) {
    case "long":
      return element("textarea", { id, rows: 2 });
    case "date":
      return element("input", { id, type: "date", max: "2099-12-31" });
    case "time":
      return element("input", { id, type: "time", step: 1 });
    case "number":
      return element("input", { id, inputmode: "decimal", autocomplete: "off", class: "number" });
    case "list":
      return element("input", { id, list: `${id}-options`, autocomplete: "off" });
    case "text":
      return element("input", { id, autocomplete: "off" });
    default:
      throw new Error(`unknown kind of field: ${field.kind}`);
  }
}

function blank(field, text = field.label) {
  const run = view.run;
  const input = inputFor(field);
  const entry = run.entry(field.id);
  input.value = entry;
  if (entry && !input.value) {
    // The input has refused a date or a time that the campaign spells in its own way.
    input.type = "text";
    input.value = entry;
  }
  const fault = element("strong", { class: "fault", role: "status" }, faultOfValue(field.id));
  input.addEventListener("input", () => {
    run.type(field.id, input.value);
    fault.textContent = faultOfValue(field.id);
    drawStatus();
  });
  const options = (field.options ?? []).map(([value]) => element("option", { value }));
  return element(
    "label",
    { class: `blank ${field.kind}-blank` },
    element("span", {}, text),
    input,
    element("span", {}, field.unit, field.bound && ` (${field.bound})`),
    fault,
    options.length > 0 && element("datalist", { id: `${field.id}-options` }, options),
  );
}

function photosOf(step) {
  const run = view.run;
  const onchange = (event) => [...event.target.files].forEach((file) => addPhoto(run, step, file));
  const picker = element("input", { id: "photo-file", type: "file", accept: "image/*", hidden: "", onchange });
  const remove = (photo) => () => {
    run.change(() => (run.state.photos = run.state.photos.filter((other) => other.id !== photo.id)));
    dropPhoto(photo.id);
  };
  const shown = (photo) =>
    element(
      "figure",
      {},
      element("img", { src: photoData.get(photo.id), alt: label("cab-photo") }),
      deleteButton(`delete-${photo.id}`, remove(photo)),
    );
  return element(
    "div",
    { class: "photos" },
    button("photo", `+ ${label("cab-photo")}`, () => picker.click()),
    picker,
    run.state.photos.filter((photo) => photo.step === step).map(shown),
  );
}

/** A second button asks once more. It stands elsewhere, so a bouncing finger does not hit it. */
function deleteButton(id, remove) {
  const confirmed = () => {
    remove();
    draw();
  };
  const sure = button(`${id}-sure`, label("cab-delete-sure"), confirmed, { class: "danger", hidden: "" });
  const ask = button(id, label("cab-delete"), () => (sure.hidden = !sure.hidden));
  return element("span", { class: "choices" }, ask, sure);
}
