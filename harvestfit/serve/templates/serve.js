"use strict";
// Every page works without this. It adds dropping files, and following a run.

const drop = document.querySelector(".drop");
if (drop) {
  const files = drop.elements.files;
  const checkSize = () => {
    const size = [...files.files].reduce((sum, file) => sum + file.size, 0);
    files.setCustomValidity(size > Number(drop.dataset.most) ? drop.dataset.tooLarge : "");
  };
  files.addEventListener("change", checkSize);
  addEventListener("dragover", (event) => {
    event.preventDefault();
    drop.classList.add("over");
  });
  addEventListener("dragleave", () => drop.classList.remove("over"));
  addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    files.files = event.dataTransfer.files;
    checkSize();
    drop.requestSubmit();
  });
}

const running = document.querySelector("#running");
async function follow() {
  const state = await fetch(running.dataset.address).then((answer) => answer.json(), () => null);
  const isInUse = drop && (drop.elements.files.value || drop.elements.cells.value);
  if (state && !state.going && !isInUse) return location.reload();
  if (state) {
    running.querySelector("progress").value = state.going ? state.share : 1;
    if (state.going) running.querySelector("[role=status]").textContent = state.text;
  }
  setTimeout(follow, 1000);
}
if (running) setTimeout(follow, 1000);
