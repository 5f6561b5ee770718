// Draws the lines and rows of a form, as writers/form/ has decided them.

/** Without `withChoices`, a line shows its answer but takes none. */
function drawLines(lines, withChoices = true) {
  return lines.map((line) => {
    const drawn = element("div", { class: `line ${line.kind}` }, lineContent(line, withChoices));
    drawn.classList.toggle("new", Boolean(line.new));
    drawn.classList.toggle("informative", Boolean(line.informative));
    drawn.classList.toggle("void", isVoid(line.field));
    drawn.style.setProperty("--depth", line.depth ?? 0);
    return drawn;
  });
}

/** It stands in a branch that does not apply. */
function isVoid(field) {
  const { checkpoints, records } = view.run.form.questions;
  const question = [...checkpoints, ...records].find((own) => own.key === field?.id);
  return Boolean(question) && !applies(question, view.run.state.entries);
}

function lineContent(line, withChoices) {
  switch (line.kind) {
    case "blank":
      return blank(line.field, line.text);
    case "table":
      return drawTable(line.rows);
    case "checkpoint": {
      const options = ["ok", "nok"].map((answer) => [answer, label(answer)]);
      return [bullet(line), wordsOf(line), answerOf(line.field, withChoices, options)];
    }
    case "item":
      return [bullet(line), wordsOf(line), answerOf(line.field, withChoices)];
    case "condition":
      return [wordsOf(line), answerOf(line.field, withChoices)];
    case "interface":
    case "heading":
    case "text":
    case "note":
    case "caution":
      return wordsOf(line);
    default:
      throw new Error(`unknown kind of line: ${line.kind}`);
  }
}

function bullet(line) {
  return element("span", {}, line.marker ?? (line.kind === "item" ? "–" : "•"));
}

function wordsOf(line) {
  const lead = line.lead && element("b", {}, `${line.lead} `);
  const badge = line.new && line.field && element("span", { class: "badge" }, label("cab-new"));
  return element("span", { class: "words" }, lead, line.text, badge);
}

function answerOf(field, withChoices, options) {
  if (!field) return null;
  if (withChoices) return choices(field, options);
  const answer = view.run.entry(field.id);
  return answer && element("b", { class: `given ${answer}` }, `${SIGNS[answer]} ${label(answer)}`);
}

function drawTable(rows) {
  const drawRow = (cells, index) =>
    element("tr", {}, cells.map((cell) => element(index ? "td" : "th", {}, cell)));
  return element("table", {}, rows.map(drawRow));
}

function drawRows(rows) {
  return rows.map((row) => {
    const hasBoxes = row.field?.kind === "boxes";
    const figure = row.figure && element("img", { src: row.figure, alt: row.label, class: "figure" });
    return element(
      "section",
      { class: isVoid(row.field) ? "row void" : "row" },
      element("h2", {}, row.label),
      element("div", {}, figure, drawLines(row.lines), row.field && !hasBoxes && blank(row.field, "")),
      hasBoxes && choices(row.field),
    );
  });
}
