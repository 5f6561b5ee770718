// One run of one case: its entries, and the times that its taps give.

/** All runs of this file's cases, from the file and from the browser, by ID. */
const runs = new Map();
/** If the steps were on the screen for longer than this before the first answer, that was reading, not running. */
const LONGEST_FIRST_STEP_MILLISECONDS = 60 * 60 * 1000;

class Run {
  constructor(state) {
    this.state = state;
    this.form = contents.forms.find((form) => form.key === state.form);
    if (this.form) runs.set(state.id, this);
  }

  static begin(form) {
    const state = { id: newId(), form: form.key, begun: Date.now(), page: 0 };
    return new Run({ ...state, entries: { ...form.known }, photos: [], typed: [], revision: "" });
  }

  get page() {
    return this.form.pages[this.state.page];
  }

  get isTouched() {
    return this.state.revision !== "";
  }

  get isSaved() {
    return this.state.saved === this.state.revision;
  }

  entry(key) {
    return this.state.entries[key] ?? "";
  }

  change(edit) {
    edit();
    this.state.revision = newId();
    this.keep();
  }

  keep() {
    if (this.isTouched) storeRun(this.state);
  }

  put(key, value) {
    if (value) this.state.entries[key] = value;
    else delete this.state.entries[key];
  }

  /** What a person has typed is never overwritten by a tap. */
  type(key, value) {
    this.change(() => {
      this.put(key, value);
      this.state.typed = this.state.typed.filter((other) => other !== key);
      if (value) this.state.typed.push(key);
    });
  }

  /** Only a first answer notes the time: a correction moves none. */
  answer(key, value) {
    const page = this.page;
    const isVerdict = key === page.verdict?.id;
    const isFirst = value && !this.entry(key) && !(isVerdict && this.entry(page.time));
    this.change(() => {
      this.put(key, value);
      if (!isFirst || !["step", "conditions"].includes(page.kind)) return;
      const now = new Date();
      if (isVerdict) this.putTime(page.time, now);
      const start = this.startBefore(now);
      if (!this.entry("p_date")) this.noteDate(start);
      if (!this.entry("p_start")) this.noteTime("p_start", start);
      // A box that is ticked on looking back does not make the run longer.
      const isFurthest = this.state.page >= (this.state.reached ?? 0);
      if (isVerdict || isFurthest) this.noteTime("p_end", now);
      if (isFurthest) this.state.reached = this.state.page;
    });
  }

  turnTo(index) {
    this.state.page = index;
    if (this.page.kind === "step") this.state.atStepsSince ??= Date.now();
    else delete this.state.atStepsSince;
    this.keep();
  }

  /** A step is answered when it is over, so a run that begins with one began before its tap. */
  startBefore(now) {
    const since = this.state.atStepsSince ?? now;
    return since < now && now - since <= LONGEST_FIRST_STEP_MILLISECONDS ? new Date(since) : now;
  }

  /** The entry has only the time of day. Its moment shows if a run went on a day later. */
  putTime(key, moment) {
    this.put(key, timeOf(moment));
    this.state.moments = { ...this.state.moments, [key]: `${dayOf(moment)} ${timeOf(moment)}` };
  }

  takesNote(key) {
    return this.form.fields.includes(key) && !this.state.typed.includes(key);
  }

  noteDate(moment) {
    if (this.takesNote("p_date")) this.put("p_date", dayOf(moment));
  }

  noteTime(key, moment) {
    if (this.takesNote(key)) this.putTime(key, moment);
  }

  markSaved() {
    this.state.saved = this.state.revision;
    this.keep();
  }

  forFile() {
    const photos = this.state.photos.map((photo) => ({ ...photo, data: photoData.get(photo.id) }));
    return { ...this.state, saved: this.state.revision, photos };
  }

  remove() {
    runs.delete(this.state.id);
    notKept.delete(this.state.id);
    writeStored("localStorage", RUN_PREFIX + this.state.id, null);
    for (const photo of this.state.photos) dropPhoto(photo.id);
  }
}

/** A run in the file. If the browser has another state of it, both are kept, each on its own. */
function runOfFile(saved) {
  for (const photo of saved.photos) {
    photoData.set(photo.id, photo.data);
    keepPhoto(photo.id);
  }
  let id = saved.id;
  while (runs.has(id) && runs.get(id).state.revision !== saved.revision) id += "+";
  const photos = saved.photos.map((photo) => ({ id: photo.id, step: photo.step }));
  const run = runs.get(id) ?? new Run({ ...saved, id, photos });
  run.isFromFile = true;
  run.hasOtherState = id !== saved.id;
  return run;
}
