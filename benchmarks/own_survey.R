# Direct estimates by R's survey package, from King County's file as it stands.
# See direct_against_r.py. Usage: Rscript own_survey.R FILE OUT.csv
suppressMessages(library(survey))
args <- commandArgs(trailingOnly = TRUE)
d <- read.csv(args[1], na.strings = "")
d$pooled <- d$rwt_llcp * ave(d$year, d$year, FUN = length) / nrow(d)
design <- svydesign(~1, strata = ~ paste(year, strata), weights = ~pooled, data = d[!is.na(d$pooled), ])

estimate <- function(part, level, geoid, subgroup = "") {
  rate <- svymean(~diab2, part, deff = "replace")
  n <- nrow(part)
  interval <- suppressWarnings(confint(svyciprop(~diab2, part, method = "beta")))
  data.frame(
    level, geoid, subgroup,
    respondents = n, estimate = coef(rate)[[1]], se = SE(rate)[[1]],
    design_effect = deff(rate)[[1]] * n / (n - 1),
    degrees_of_freedom = degf(part), ci_lower = interval[1], ci_upper = interval[2]
  )
}
with_years <- function(part, level, geoid) {
  years <- lapply(unique(part$variables$year), function(y) estimate(subset(part, year == y), level, geoid, y))
  do.call(rbind, c(list(estimate(part, level, geoid)), years))
}

design <- subset(design, !is.na(diab2))
areas <- lapply(unique(na.omit(d$hracode)), function(area) {
  with_years(design[which(design$variables$hracode == area), ], "reporting_area", area)
})
write.csv(do.call(rbind, c(list(with_years(design, "county", "53033")), areas)), args[2], row.names = FALSE)
