// The file itself: what it came with, and saving it anew with the answers.

const contents = JSON.parse(document.getElementById("tcdsl-contents").textContent);
const ANSWERS = "#tcdsl-answers";
const untouchedPage = document.documentElement.cloneNode(true);
/** Null in a copy that the browser's "Save page" made. */
const fileData = JSON.parse(document.querySelector(ANSWERS)?.textContent ?? "null");

// "Save page" would keep the answers as they were at opening, and so lose every correction.
document.querySelector(ANSWERS)?.remove();
document.documentElement.setAttribute("data-tcdsl-open", "");

function saveFile(runs) {
  const filled = runs.map((run) => run.forFile());
  if (filled.some((run) => run.photos.some((photo) => !photo.data))) {
    return tell(label("cab-photo-lost"));
  }
  const page = untouchedPage.cloneNode(true);
  const json = JSON.stringify({ ...fileData, runs: filled });
  page.querySelector(ANSWERS).textContent = json.replaceAll("<", "\\u003c");
  const file = new Blob(["<!DOCTYPE html>\n", page.outerHTML], { type: "text/html" });
  if (file.size > contents.mostBytes) return tell(label("cab-too-large"));
  const now = new Date();
  const stem = runs.length === 1 ? runs[0].form.name : contents.name;
  const name = `${stem}_${dayOf(now)}_${timeOf(now).replaceAll(":", "")}.html`;
  element("a", { href: URL.createObjectURL(file), download: name }).click();
  for (const run of runs) run.markSaved();
  tell(`${label("cab-handed-over")} ${name}`);
}
