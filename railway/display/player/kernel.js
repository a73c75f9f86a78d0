// Says so when a widget's kernel has gone.

// After a shutdown, a plain Run All Cells starts a kernel but runs only the first cell.
const GONE =
  "The kernel has gone, so the greyed controls do nothing. " +
  "To bring them back, choose Run ▸ Restart Kernel and Run All Cells.";
const LOOK_EVERY = 500; // ms

// ipywidgets tells a view of a restart, but not of a shutdown or a crash, and a kernel that does
// not answer may only be busy. So ask JupyterLab whether the widget's channel is still open.
function kernelHasGone(model) {
  const kernel = model.widget_manager?.kernel;
  if (!kernel?.hasComm) return kernel === null; // other front ends may have no such property
  return kernel.connectionStatus === "disconnected" || !kernel.hasComm(model.get("comm_id"));
}

// Puts a notice at the top of `host`, and returns what stops the watch.
function watchKernel(model, host, changed) {
  const notice = document.createElement("div");
  Object.assign(notice, { className: "trainstop-gone", role: "status" });
  host.prepend(notice);
  const timer = setInterval(() => {
    const gone = kernelHasGone(model);
    if (gone === Boolean(notice.textContent)) return;
    notice.textContent = gone ? GONE : "";
    changed(gone);
  }, LOOK_EVERY);
  return () => clearInterval(timer);
}
