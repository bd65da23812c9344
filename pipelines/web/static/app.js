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
  zone.addEventListener("dragover", (event) => event.preventDefault());
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.querySelector("input").files = event.dataTransfer.files;
  });
}

// Ticks last from one page or search to the next, until the firms are compared.
for (const form of document.querySelectorAll("form[action='/compare']")) {
  const ticked = new Set(JSON.parse(sessionStorage.ticked ?? "[]"));
  const boxes = [...form.querySelectorAll("[type=checkbox]")];
  const keep = () => {
    sessionStorage.ticked = JSON.stringify([...ticked]);
    for (const box of boxes) box.checked = ticked.has(box.value);
    form.querySelector("output").value = ticked.size ? `(${ticked.size})` : "";
  };
  form.addEventListener("change", ({ target }) => keep(ticked[target.checked ? "add" : "delete"](target.value)));
  form.querySelector(".untick").addEventListener("click", () => keep(ticked.clear()));
  form.addEventListener("formdata", ({ formData }) => {
    formData.delete("ico");
    for (const ico of ticked) formData.append("ico", ico);
    ticked.clear();
    keep();
  });
  keep();
}
