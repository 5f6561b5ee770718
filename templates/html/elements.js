"use strict";
// What all other scripts use: the view, elements, labels and times. Text only ever enters the page
// as a text node, never as markup. The scripts share one scope; writers/html/cab_form.py joins them.

/** What is on the screen. Without a run, that is the list of cases and runs. */
const view = { run: null, details: false, notice: "", justAnswered: null, isResting: false };

function element(tag, properties, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("on")) made.addEventListener(name.slice(2), value);
    else if (value !== false && value !== undefined) made.setAttribute(name, value);
  }
  made.append(...children.flat(Infinity).filter(Boolean));
  return made;
}

function button(id, content, onclick, properties = {}) {
  return element("button", { id, type: "button", onclick, ...properties }, content);
}

function label(name) {
  return contents.labels[view.run ? view.run.form.language : contents.language][name];
}

function twoDigits(...numbers) {
  return numbers.map((number) => String(number).padStart(2, "0"));
}

function dayOf(moment) {
  return twoDigits(moment.getFullYear(), moment.getMonth() + 1, moment.getDate()).join("-");
}

function timeOf(moment) {
  return twoDigits(moment.getHours(), moment.getMinutes(), moment.getSeconds()).join(":");
}

function newId() {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}
