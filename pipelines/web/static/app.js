// Every page works without this script.

// A running job's page stays fresh, without taking the keyboard's focus away.
const SECONDS_BETWEEN_LOOKS = 1;

async function follow() {
  try {
    const page = new DOMParser().parseFromString(await (await fetch(location.href)).text(), "text/html");
    const progress = page.getElementById("progress");
    if (!progress) return location.reload();
    document.getElementById("progress").replaceWith(progress);
  } catch {
    // The app is busy or was stopped; the next look will tell.
  }
  setTimeout(follow, 1000 * SECONDS_BETWEEN_LOOKS);
}

if (document.getElementById("progress")) setTimeout(follow, 1000 * SECONDS_BETWEEN_LOOKS);

// A file field takes a drop only on itself, which is too small a target.
for (const zone of document.querySelectorAll(".drop")) {
  const field = zone.querySelector("input");
  // The server refuses too, but a browser that is still sending may show only a broken connection.
  const checkSize = () => {
    const bytes = [...field.files].reduce((sum, file) => sum + file.size, 0);
    field.setCustomValidity(bytes > field.dataset.most ? field.dataset.tooLarge : "");
  };
  field.addEventListener("change", checkSize);
  zone.addEventListener("dragover", (event) => event.preventDefault());
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    field.files = event.dataTransfer.files;
    checkSize();
  });
}

// Ticks last from one page or search to the next, until the firms are compared.
for (const form of document.querySelectorAll("form[action='/compare']")) {
  let ticked;
  const boxes = [...form.querySelectorAll("[type=checkbox]")];
  const keep = () => {
    sessionStorage.ticked = JSON.stringify([...ticked]);
    for (const box of boxes) box.checked = ticked.has(box.value);
    form.querySelector(".count").textContent = ticked.size ? `(${ticked.size})` : "";
  };
  form.addEventListener("change", ({ target }) => keep(ticked[target.checked ? "add" : "delete"](target.value)));
  form.querySelector(".untick").addEventListener("click", () => keep(ticked.clear()));
  form.addEventListener("formdata", ({ formData }) => {
    formData.delete("ico");
    for (const ico of ticked) formData.append("ico", ico);
    ticked.clear();
    keep();
  });
  const recall = () => keep((ticked = new Set(JSON.parse(sessionStorage.ticked ?? "[]"))));
  addEventListener("pageshow", recall); // Back may bring this page as it was, with the ticks of that time
  recall();
}

// The browser's own way back keeps what was typed into the form.
for (const button of document.querySelectorAll(".back")) {
  button.hidden = history.length < 2;
  button.addEventListener("click", () => history.back());
}
