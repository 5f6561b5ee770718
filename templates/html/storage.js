// Keeps each run under a key of its own in the browser. Any access may be refused.

const RUN_PREFIX = "tcdsl-run:";
/** The IDs of the runs and photos that the browser has refused to keep. */
const notKept = new Set();

function readStored(area, key) {
  try {
    return JSON.parse(window[area].getItem(key));
  } catch {
    return null;
  }
}

/** Null removes the key. Returns whether the browser did as asked. */
function writeStored(area, key, value) {
  try {
    if (value === null) window[area].removeItem(key);
    else window[area].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** Whether there is room for a long run. */
function canStore() {
  const hasRoom = writeStored("localStorage", "tcdsl-trial", "x".repeat(50000));
  writeStored("localStorage", "tcdsl-trial", null);
  return hasRoom;
}

function storedRuns() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(RUN_PREFIX));
    return keys.map((key) => readStored("localStorage", key)).filter(Boolean);
  } catch {
    return [];
  }
}

function storeRun(state) {
  if (writeStored("localStorage", RUN_PREFIX + state.id, state)) notKept.delete(state.id);
  else notKept.add(state.id);
}
