// Photos are scaled down, and kept in a database, where they cannot crowd out the answers.

const LONGEST_EDGE = 1600;
/** Each as a data address, by its ID. */
const photoData = new Map();

function askDatabase(mode, ask) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("tcdsl-photos");
    opening.onupgradeneeded = () => opening.result.createObjectStore("photos");
    opening.onerror = reject;
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("photos", mode);
      const request = ask(transaction.objectStore("photos"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = reject;
      opening.result.close();
    };
  });
}

async function keepPhoto(id) {
  try {
    await askDatabase("readwrite", (store) => store.put(photoData.get(id), id));
  } catch {
    notKept.add(id);
  }
}

async function loadPhotos(run) {
  for (const { id } of run.state.photos) {
    if (photoData.has(id)) continue;
    const data = await askDatabase("readonly", (store) => store.get(id)).catch(() => null);
    if (data) photoData.set(id, data);
  }
}

/** Another run may have the same photo, if both stem from one saved file. */
function dropPhoto(id) {
  notKept.delete(id);
  if (storedRuns().some((state) => state.photos.some((photo) => photo.id === id))) return;
  askDatabase("readwrite", (store) => store.delete(id)).catch(() => null);
}

async function scaledDown(file) {
  const image = await createImageBitmap(file);
  const scale = Math.min(1, LONGEST_EDGE / Math.max(image.width, image.height));
  const [width, height] = [image.width, image.height].map((edge) => Math.ceil(edge * scale));
  const canvas = element("canvas", { width, height });
  const context = canvas.getContext("2d");
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.drawImage(image, 0, 0, width, height);
  return canvas.toDataURL("image/jpeg", 0.8);
}

async function addPhoto(run, step, file) {
  const id = newId();
  try {
    photoData.set(id, await scaledDown(file));
  } catch {
    return tell(`${label("cab-photo-unreadable")} ${file.name}`);
  }
  await keepPhoto(id);
  run.change(() => run.state.photos.push({ id, step }));
  draw();
}
