// One run's result: its tables, warnings, figures and downloads.

import { announce, button, element, json, request } from "./common.js";

// Beside another run there is little width, so a short table is turned on its side.
function turned(view) {
  const [headers, ...rows] = view.headers.map((header, index) => [header, ...view.rows.map((row) => row[index])]);
  return { ...view, headers, rows, flagged: view.flagged.length ? [view.headers.indexOf("Status") - 1] : [] };
}

function table(view) {
  const line = (tag, cells, className = "") => element("tr", { className }, ...cells.map((cell) => element(tag, {}, cell)));
  const rows = view.rows.map((cells, index) => line("td", cells, view.flagged.includes(index) ? "flagged" : ""));
  const whole = element("table", {}, element("thead", {}, line("th", view.headers)), element("tbody", {}, ...rows));
  const frame = element("div", { className: "scroll", tabIndex: 0, role: "region", ariaLabel: view.title }, whole);
  return element("div", {}, element("h3", {}, view.title), frame, element("p", { className: "note" }, view.note));
}

function verdict({ verdict, stopped, text, details }) {
  const className = `verdict ${stopped ? "ng" : (verdict ?? "")}`;
  return element("div", { className }, element("b", {}, text), ...details.map((line) => element("div", {}, line)));
}

function remarks(title, items, properties) {
  const lead = ({ level, cases }) => [level === "stop" && "STOP", cases].filter(Boolean).map((words) => `${words}: `).join("");
  const lines = items.map((item) => element("li", {}, element("b", {}, lead(item)), item.text));
  return items.length ? element("details", properties, element("summary", {}, `${title} (${items.length})`), element("ul", {}, ...lines)) : "";
}

async function download(job, file, row = 1) {
  announce(`Preparing ${file}…`);
  try {
    const href = URL.createObjectURL(await (await request(`studies/${job.id}/${file}?row=${row}`)).blob());
    element("a", { href, download: row > 1 ? file.replace(".", `-${row}.`) : file }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
    announce(`Downloaded ${file}.`);
  } catch (error) {
    announce(error.message);
  }
}

const figure = ({ caption, svg_base64 }) =>
  element("figure", {}, element("img", { src: `data:image/svg+xml;base64,${svg_base64}`, alt: caption }), element("figcaption", {}, caption));

// The downloads that are one row's, with a choice of the row where there are several.
function sheets(job, rows) {
  if (!rows.length) return "";
  const names = { "calculation.html": "Calculation sheet", "calculation.xlsx": "Workbook", "section.dxf": "Drawing" };
  const choice = element("select", { ariaLabel: "Row for the sheets" }, ...rows.map(({ row, label }) => element("option", { value: row }, label)));
  const buttons = rows[0].files.map((file) => button(names[file], () => download(job, file, Number(choice.value)), { ariaLabel: `Download ${names[file]}` }));
  return element("div", { className: "bar sheets" }, rows.length > 1 ? choice : "", ...buttons);
}

async function fill(article, bar, job, narrow) {
  const summary = await json(`studies/${job.id}/summary`);
  const files = { Report: "report.html", Excel: "results.xlsx", CSV: "results.csv", JSON: "results.json" };
  if (job.kind !== "fit") files["Study file"] = "study.toml";
  if (summary.has_sea) files["Sea-area file"] = "sea.toml";
  bar.append(...Object.entries(files).map(([name, file]) => button(name, () => download(job, file), { ariaLabel: `Download ${name}` })));
  const [answer, ...others] = summary.tables.map((view) => table(narrow && view.rows.length <= 3 ? turned(view) : view));
  const [lead, rest] = [element("div", {}, element("p", { className: "note" }, "Drawing the figures…")), element("div")];
  const [grave, notes] = [false, true].map((wanted) => summary.remarks.filter(({ level }) => (level === "note") === wanted));
  const warnings = remarks("Stops and cautions", grave, { className: "warnings", open: true });
  article.append(verdict(summary.headline), answer, sheets(job, summary.sheets), warnings, lead, ...others, remarks("Assumptions and notes", notes, {}), rest);
  const [first, ...more] = (await json(`studies/${job.id}/figures`)).map(figure);
  lead.replaceChildren(first ?? "");
  rest.append(...more);
}

export function resultOf(job, narrow) {
  const bar = element("div", { className: "bar" }, element("h2", {}, job.title));
  const article = element("article", {}, bar);
  const fail = (message) => article.append(element("p", { className: "error" }, message));
  if (job.state === "done") fill(article, bar, job, narrow).catch((error) => fail(error.message));
  else if (job.state === "failed") fail(job.error);
  else article.append(element("p", { className: "note" }, `This run is ${job.state}.`));
  return article;
}
