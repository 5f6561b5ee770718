// No line of a page may go unnoticed because it lies below the edge.

/** Of a step's text. The first at which the whole step is in sight is taken, or else the last. */
const TEXT_SCALES = [1.3, 1.15, 1, 0.9, 0.8];

function fitStep() {
  const main = document.querySelector("main.step-page");
  if (!main || view.details) return;
  for (const scale of TEXT_SCALES) {
    main.style.setProperty("--scale", scale);
    if (main.scrollHeight <= main.clientHeight) return;
  }
}

/** Whether all of the element has come up from below the edge. */
function hasComeIntoSight(shown) {
  const edge = document.querySelector("main").getBoundingClientRect().bottom;
  return shown.getBoundingClientRect().bottom <= edge + 1;
}

function scrollOn() {
  const main = document.querySelector("main");
  main.scrollTop += main.clientHeight * 0.8;
}

function moreButton() {
  return button("more", `▼ ${label("cab-more")}`, scrollOn, { hidden: "" });
}

function showWhetherMoreFollows() {
  const main = document.querySelector("main");
  const more = document.getElementById("more");
  if (more) more.hidden = main.scrollHeight - main.scrollTop - main.clientHeight < 16;
}
