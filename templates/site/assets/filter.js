// Shows the rows of the page's table that meet every filter above it.
(() => {
  const controls = [...document.querySelectorAll("[data-filter]")];
  const rows = [...document.querySelectorAll("table.filtered > tbody > tr")];
  const meets = (row, { value, dataset }) =>
    dataset.filter === "text"
      ? row.textContent.toLowerCase().includes(value.trim().toLowerCase())
      : !value || row.dataset[dataset.filter].split(",").includes(value);
  const apply = () => {
    for (const row of rows) row.hidden = !controls.every((control) => meets(row, control));
    const shown = rows.filter((row) => !row.hidden).length;
    document.querySelector(".filters output").textContent = `${shown} / ${rows.length}`;
  };
  for (const control of controls) control.addEventListener("input", apply);
  // On the way back to a page, the browser restores the controls but not the rows.
  if (controls.length) addEventListener("pageshow", apply);
})();
