"use strict";

// The findings stay data, and only a batch at a time becomes elements, so that
// the page is as quick with 100,000 findings as with ten.
const GROUPS_AT_ONCE = 50;
const FINDINGS_AT_ONCE = 20;
const OPEN_GROUPS = 5;
const SEVERITIES = ["error", "warning", "note"];

const byId = (id) => document.getElementById(id);
const { texts, rows } = JSON.parse(byId("data").textContent);
const lowerTexts = texts.map((text) => text.toLowerCase());

const findings = rows.map(([weight, ...indexes]) => {
  const [code, severity, object, objectPath, place, message, hint, before, token, after] = indexes.map((i) => texts[i]);
  return { weight, indexes, code, severity, object, objectPath, place, message, hint, before, token, after };
});

// Strings become text nodes, and so a name is never taken for markup.
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function count(n, noun) {
  return `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
}

function weigh(some) {
  return some.reduce((sum, finding) => sum + finding.weight, 0);
}

function matching() {
  const severity = byId("severity").value;
  const code = byId("code").value;
  const words = byId("words").value.toLowerCase().split(/\s+/).filter(Boolean);
  const hits = words.map((word) => lowerTexts.map((text) => text.includes(word)));
  return findings.filter((finding) =>
    (!severity || finding.severity === severity) &&
    (!code || finding.code === code) &&
    hits.every((hit) => finding.indexes.some((i) => hit[i])));
}

// Objects with errors come first, and within each object its errors.
function groupByObject(some) {
  const groups = new Map();
  for (const severity of SEVERITIES) {
    for (const finding of some) {
      if (finding.severity !== severity) continue;
      const key = finding.objectPath || finding.object;
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key).push(finding);
    }
  }
  return [...groups.values()];
}

// Appends the first batch of items, and a button that brings the next.
function appendInBatches(parent, items, batch, noun, render, from = 0) {
  const shown = items.slice(from, from + batch).map((item, i) => render(item, from + i));
  parent.append(...shown);
  const left = items.length - from - batch;
  if (left > 0) {
    const more = element("button", "", `Show more (${count(left, noun)} left)`);
    more.addEventListener("click", () => {
      more.remove();
      const next = appendInBatches(parent, items, Math.min(2 * batch, 1000), noun, render, from + batch);
      next.tabIndex = -1;
      next.focus();
    });
    parent.append(more);
  }
  return shown[0];
}

function renderFinding(finding) {
  const { severity, code, place, message, hint, before, token, after } = finding;
  const shown = element("div", `finding ${severity}`,
    element("span", "badge", `${severity} ${code}`), element("code", "aside", place), element("p", "", message));
  if (before || token || after) shown.append(element("pre", "", before, element("mark", "", token), after));
  if (hint) shown.append(element("p", "aside", `Hint: ${hint}`));
  return shown;
}

function renderGroup(group, position) {
  const { object, objectPath } = group[0];
  const summary = element("summary", "", element("strong", "", object || "Outside objects"));
  for (const severity of SEVERITIES) {
    const n = weigh(group.filter((finding) => finding.severity === severity));
    if (n > 0) summary.append(" ", element("span", `badge ${severity}`, count(n, severity)));
  }
  if (objectPath !== object) summary.append(" ", element("code", "aside", objectPath));

  const details = element("details", "group card", summary);
  const fill = () => appendInBatches(details, group, FINDINGS_AT_ONCE, "finding", renderFinding);
  if (position < OPEN_GROUPS) {
    details.open = true;
    fill();
  } else {
    details.addEventListener("toggle", fill, { once: true });
  }
  return details;
}

function render() {
  const some = matching();
  const groups = groupByObject(some);
  const objects = groups.filter((group) => group[0].object).length;
  const share = some.length < findings.length ? `${weigh(some).toLocaleString("en")} of ` : "";
  byId("status").textContent = some.length === 0
    ? "No finding matches the filter."
    : `${share}${count(weigh(findings), "finding")}${objects ? `, in ${count(objects, "object")}` : ""}.`;
  byId("groups").replaceChildren();
  appendInBatches(byId("groups"), groups, GROUPS_AT_ONCE, "object", renderGroup);
}

const ruleLinks = [...document.querySelectorAll("[data-code]")];
for (const code of new Set(ruleLinks.map((link) => link.dataset.code))) {
  byId("code").append(element("option", "", code));
}
for (const link of ruleLinks) {
  link.addEventListener("click", () => {
    byId("words").value = byId("severity").value = "";
    byId("code").value = link.dataset.code;
    render();
  });
}
byId("filter").addEventListener("input", render);
byId("filter").hidden = false;
render();
