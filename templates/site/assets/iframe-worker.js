// Browsers start no web worker from a file:// address, and the search needs one. There, this stands
// in for `Worker` and runs the script in a hidden frame. Material looks for it by this name.
if (location.protocol === "file:") {
  window.IFrameWorker = window.Worker = class extends EventTarget {
    constructor(url) {
      super();
      const frame = document.body.appendChild(document.createElement("iframe"));
      frame.hidden = true;
      const inner = (this.inner = frame.contentWindow);
      const load = (source) =>
        new Promise((loaded) => {
          const script = inner.document.createElement("script");
          Object.assign(script, { src: source, async: false, onload: loaded });
          inner.document.body.appendChild(script);
        });
      inner.importScripts = (...sources) => Promise.all(sources.map(load));
      inner.postMessage = (data) => this.dispatchEvent(new MessageEvent("message", { data }));
      this.ready = load(url);
    }

    postMessage(data) {
      this.ready.then(() => this.inner.dispatchEvent(new MessageEvent("message", { data })));
    }
  };
}
