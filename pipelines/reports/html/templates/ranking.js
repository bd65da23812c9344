// Only the rows on view are in the page, so that it stays quick with thousands of firms.
(() => {
  const PAGE = 100;
  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("ranking-data").textContent);
  const table = byId("ranking");
  const collator = new Intl.Collator(document.documentElement.lang);
  const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const rows = data.rows.map((cells) => ({ cells, words: folded(`${cells[1][1]} ${cells[1][2]}`) }));
  const isText = (column) => column === 1 || column === 2;
  const kind = (column) => data.columns[column][1];
  let sorted = { column: 0, sign: 1 };
  let limit = PAGE;

  function add(parent, tag, text = "", className = "") {
    return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
  }

  // Unknown values come last in either direction.
  function compare(a, b) {
    const [x, y] = [a.cells[sorted.column][0], b.cells[sorted.column][0]];
    if (x === null || y === null) return (x === null) - (y === null);
    return sorted.sign * (isText(sorted.column) ? collator.compare(x, y) : x - y);
  }

  function draw() {
    const [words, size] = [folded(byId("search").value.trim()), byId("size").value];
    const found = rows.filter((row) => row.words.includes(words) && (!size || row.cells[2][0] === size)).sort(compare);
    const body = document.createElement("tbody");
    for (const row of found.slice(0, limit)) {
      const line = add(body, "tr");
      row.cells.forEach(([, text, small, notes, state], column) => {
        const cell = add(line, "td", "", kind(column));
        add(cell, "span", text, state);
        if (notes.length) add(add(cell, "sup"), "a", `${notes})`).href = `#note-${notes[0]}`;
        if (small) add(cell, "small", small);
      });
    }
    table.tBodies[0].replaceWith(body);
    [...table.tHead.rows[0].cells].forEach((heading, column) => {
      heading.ariaSort = column !== sorted.column ? "none" : sorted.sign > 0 ? "ascending" : "descending";
    });
    byId("count").textContent = `${Math.min(limit, found.length)} ${byId("count").dataset.of} ${found.length}`;
    byId("more").hidden = found.length <= limit;
  }

  data.columns.forEach(([text], column) => {
    add(add(table.tHead.rows[0], "th", "", kind(column)), "button", text).onclick = () => {
      sorted = { column, sign: column === sorted.column ? -sorted.sign : column < 4 ? 1 : -1 };
      draw();
    };
  });
  byId("search").oninput = byId("size").onchange = () => { limit = PAGE; draw(); };
  byId("more").onclick = () => { limit += 4 * PAGE; draw(); };
  // On paper there is no button, so every row that was found is printed.
  onbeforeprint = () => { limit = Infinity; draw(); };
  onafterprint = () => { limit = PAGE; draw(); };
  draw();
})();
