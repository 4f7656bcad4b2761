# Weeks, months and quarters written with their year: 2022-W40, 202240, 2021-01, Jan 2021, 2021-Q1.

# The days on which weeks start. In both systems a year's first week is the one that holds 4 January.
week_systems <- c(ISO = 1, US = 7)

looks_like_periods <- function(values) {
  is_compact_period(values) || is_mostly(values, function(text) !is.na(period_fields(text)$kind))
}

# read.csv() turns 202240 into a number.
is_compact_period <- function(values) {
  is.numeric(values) && !all(is.na(values)) &&
    all(values > 190000 & values < 210000 & values %% 100 %in% c(0:53, NA), na.rm = TRUE)
}

#' A list of `year`, `number` and `kind`, which is NA for unreadable text
#'
#' The kind is `"week"`, `"month"` or `"quarter"`; or, where the text does not say, `"pair"` (2021-01) or `"compact"`.
#' @noRd
period_fields <- function(text) {
  distinct <- unique(text)
  plain <- sub("^\\s*([0-9]{4})([0-9]{2})\\s*$", "\\1 compact \\2", plain_lower(distinct))
  fields <- vapply(split_words(plain), fields_of_period, character(3))[, match(text, distinct), drop = FALSE]
  list(year = as.numeric(fields[1, ]), number = as.numeric(fields[2, ]), kind = fields[3, ])
}

period_markers <- c(
  w = "week", wk = "week", week = "week", ew = "week", kw = "week", m = "month", q = "quarter", compact = "compact"
)

#' @param words Character vector, the numbers and words of one period.
#' @noRd
fields_of_period <- function(words) {
  # read.csv() puts an X before a name that starts with a digit.
  words <- words[words != "x"]
  is_year <- grepl("^(18|19|20)[0-9]{2}$", words)
  is_number <- grepl("^[0-9]{1,2}$", words)
  others <- words[!is_year & !is_number]
  month <- month_number(others[1])
  number <- c(words[is_number], month[!is.na(month)])
  kind <- if (length(others) == 0) "pair" else if (is.na(month)) period_markers[others[1]] else "month"
  readable <- sum(is_year) == 1 && length(number) == 1 && length(others) <= 1
  if (readable) unname(c(words[is_year], number, kind)) else rep(NA_character_, 3)
}

#' The first day of each period, as `read_calendar()` gives it
#' @noRd
read_periods <- function(values, label, week_start) {
  text <- if (is.numeric(values)) sprintf("%.0f", values) else as.character(values)
  check_dates(ifelse(is_blank(values), NA, 0))
  fields <- period_fields(text)
  unit <- period_unit(fields, label, text)
  highest <- c(week = 53, month = 12, quarter = 4)[[unit]]
  faulty <- which(!(fields$kind %in% c(unit, "pair", "compact") & fields$number %in% seq_len(highest)))
  if (length(faulty) > 0) {
    stop_gsbps(
      "`dates` must be ", unit, "s throughout, numbered from 1 to ", highest, ", but has ", show_values(text[faulty]),
      " in row ", show_values(faulty), "."
    )
  }
  if (unit != "week") return(list(time = make_dates(fields$year, (fields$number - 1) * 12 / highest + 1, 1)))
  week_start <- choose_week_start(fields, text, if (is.null(week_start)) likely_week_starts(label) else week_start)
  list(time = week_dates(fields$year, fields$number, week_start), week_start = week_start)
}

period_unit <- function(fields, label, text) {
  stated <- intersect(fields$kind, c("week", "month", "quarter"))
  if (length(stated) > 0) return(stated[1])
  if (grepl("month", label, fixed = TRUE)) return("month")
  if (grepl("week|wk", label) || any(fields$number > 12, na.rm = TRUE)) return("week")
  if ("pair" %in% fields$kind || length(unique(stats::na.omit(fields$year))) > 1) return("month")
  stop_gsbps(
    "Weeks and months cannot be told apart in `dates`, as in ", show_values(text[1]), ". Write them as \"2022-W05\" ",
    "or \"2022-05\", or name their column `week` or `month`."
  )
}

likely_week_starts <- function(label) {
  if (grepl("epi|mmwr|cdc", label)) rev(week_systems) else week_systems
}

#' The systems differ in which years have a week 53. The first that has every week and skips the fewest is taken
#'
#' @param starts Numeric vector, the candidates.
#' @noRd
choose_week_start <- function(fields, text, starts) {
  lacking <- lapply(starts, function(start) {
    which(week_dates(fields$year, fields$number, start) >= week_dates(fields$year + 1, 1, start))
  })
  if (all(lengths(lacking) > 0)) {
    stop_gsbps(
      "`dates` has ", show_values(unique(text[unlist(lacking)])), ", but no calendar of weeks, ISO or US, has ",
      "these weeks 53. Give the first day of each week as a Date."
    )
  }
  starts <- unname(starts[lengths(lacking) == 0])
  spans <- vapply(starts, function(start) diff(range(as.numeric(week_dates(fields$year, fields$number, start)))), 0)
  starts[which.min(spans)]
}

week_dates <- function(year, week, week_start) {
  years <- unique(year)
  fourth <- make_dates(years, 1, 4)[match(year, years)]
  fourth - (as.integer(day_of_week(fourth)) - week_start) %% 7 + 7 * (week - 1)
}

#' The day of the week, from 1 (Monday) to 7, on which all dates fall; NULL if they differ
#' @noRd
shared_weekday <- function(dates) {
  days <- unique(as.numeric(day_of_week(dates)))
  if (length(days) == 1) days
}

#' The weeks that hold some dates, as "2022-W40". A week belongs to the year of its fourth day
#' @noRd
week_labels <- function(dates, week_start) {
  fourth <- as.POSIXlt(dates - (as.integer(day_of_week(dates)) - week_start) %% 7 + 3)
  sprintf("%d-W%02d", fourth$year + 1900L, fourth$yday %/% 7L + 1L)
}
