// What a measure rests on: the survey's own rates, the model's effects and its diagnostics.
const RACE_NAMES = { aian: "American Indian, Alaska Native", nhpi: "Hawaiian, Pacific Islander" };
const groupName = (label) => capital(label.replace(/^(aian|nhpi)$/, (code) => RACE_NAMES[code]));

async function showDirect(evidence, view) {
  const rates = evidence.direct.map((row) => ({ ...row, ...scaled(row, view), modelled: view.per * row.modelled }));
  const of = (level) => rates.filter((row) => row.level === level && row.respondents >= 50);
  const own = [address.level, "county", ...rates.map((row) => row.level)].filter((name) => name !== "state");
  const level = (address.level !== "state" && own.find((name) => of(name).length > 1)) || (of("state").length ? "state" : "county");
  const title = `${level === "county" ? "Counties" : level === "state" ? "States" : `By ${levelName(level)}: areas`} with 50 or more respondents`;
  await draw("direct", of(level).length && directSpec(of(level), title, view));
  $("overall").textContent = of("total").map((row) => `Over all that was surveyed, the direct rate is ${view.write(row.rate, row.low, row.high)}.`).join("");
  fillTable("validation", [
    ["Level", (row) => row.level],
    ["Comparison", (row) => row.comparison],
    ["Pairs", (row) => count(row.pairs), "number"],
    ["Correlation", (row) => fixed(row.pearson, 2), "number"],
    [view.isYearly ? "Mean gap, per 1,000" : "Mean gap, points", (row) => fixed(view.per * row.mean_absolute_difference, 1), "number"],
  ], evidence.validation);
}

async function showEvidence(view) {
  const evidence = await part(`measure-${view.number}`);
  await showDirect(evidence, view);
  $("unlinked-section").hidden = !evidence.unlinked.length;
  await draw("unlinked", evidence.unlinked.length && unlinkedSpec(evidence.unlinked.map((row) => ({ ...row, ...scaled(row, view) })), view));
  const inOrder = (a, b) => (a.fit ?? a.dimension).localeCompare(b.fit ?? b.dimension) || (a.term ?? "").localeCompare(b.term ?? "") || b.label.startsWith("under") - a.label.startsWith("under");
  await draw("groups", groupsSpec(evidence.groups.toSorted(inOrder).map((row) => ({ ...row, ...scaled(row, view), label: groupName(row.label) })), view));
  const effects = evidence.effects.toSorted(inOrder).map((row) => ({ ...row, label: groupName(row.label), tip: `${row.label}: ${fixed(row.ratio, 2)} (${fixed(row.low, 2)} to ${fixed(row.high, 2)})` }));
  await draw("effects", effects.length && effectsSpec(effects, evidence.fits[0].model === "relative_risk" ? "Relative risk" : "Odds ratio"));
  fillTable("fits", [
    ["Fit", (row) => row.fit],
    ["Engine", (row) => row.engine],
    ["Converged", (row) => (row.converged ? "Yes" : "No")],
    ["R-hat", (row) => fixed(row.r_hat, 3) || "–", "number"],
    ["Effective draws", (row) => count(row.effective_draws) || "–", "number"],
    ["Divergences", (row) => count(row.divergences) || "–", "number"],
  ], evidence.fits);
  fillTable("exclusions", [["Reason", (row) => capital(row.reason)], ["Records", (row) => count(row.records), "number"]], [
    { reason: "records read", records: view.measure.records_read },
    ...evidence.exclusions.map((row) => ({ ...row, reason: `left out: ${row.reason}` })),
    { reason: "records used", records: view.measure.records_used },
    ...evidence.onset_exclusions.map((row) => ({ ...row, reason: `used for prevalence only: ${row.reason}` })),
  ]);
  $("methods").textContent = evidence.methods;
  $("definition").textContent = view.measure.definition;
  fillList("works", evidence.works);
  fillList("notices", evidence.notices.length ? evidence.notices.map((row) => row.message) : ["None."]);
}
