// Runs in a report, and keeps the address of the page in this frame in the report's own.

/** @param {HTMLIFrameElement} frame */
function hostPage(frame) {
  const number = String([...document.querySelectorAll("iframe[title=Modules]")].indexOf(frame) + 1);
  const tell = () => {
    const fields = new URLSearchParams(location.hash.slice(1));
    const isOwn = location.hash.includes("=") && (fields.get("page") ?? "1") === number;
    // The report's own anchors, and its other pages, leave this one as it is.
    if (isOwn || location.hash === "") {
      frame.contentWindow.postMessage({ address: String(fields), place: history.state?.[`place${number}`] }, "*");
    }
    return isOwn;
  };
  window.addEventListener("message", ({ source, data }) => {
    if (source !== frame.contentWindow) return;
    const state = { [`place${number}`]: data.place };
    const fields = [data.address, number === "1" ? "" : `page=${number}`].filter(Boolean);
    if (data.method === "pushState") history.pushState(state, "", `#${fields.join("&")}`);
    if (data.method === "replaceState") history.replaceState({ ...history.state, ...state }, "");
  });
  window.addEventListener("popstate", tell);
  if (tell()) frame.scrollIntoView();
}
