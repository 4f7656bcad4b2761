# The data of the paper's figures. Each reader takes the user's folder (or NA) and returns NULL if the data are absent.

from_folder <- function(folder, file) {
  path <- file.path(folder, file)
  if (!is.na(folder) && file.exists(path)) utils::read.csv(path)
}

from_package <- function(package, name) {
  if (!nzchar(system.file(package = package))) return(NULL)
  home <- new.env()
  utils::data(list = name, package = package, envir = home)
  home[[name]]
}

read_faithful <- function(folder) {
  datasets::faithful$eruptions
}

# Thickness in micrometres.
read_stamps <- function(folder) {
  thickness <- from_folder(folder, "stamps_raw.csv")$thickness_um
  if (is.null(thickness)) thickness <- round(1000 * from_package("multimode", "stamps"))
  if (length(thickness) > 0) thickness
}

read_trypanosome <- function(folder) {
  utils::read.csv(system.file("paper", "trypanosome.csv", package = "gsbps"))
}

read_hepatitis <- function(folder) {
  data <- from_folder(folder, "hepatitis.csv")
  if (!is.null(data)) return(data)
  data <- from_package("JOPS", "Hepatitis")
  if (!is.null(data)) data.frame(x = data$Age, y = data$Infected, m = data$Sampled)
}

# Three of the 96 dates have no report. They count as zeros.
read_zika <- function(folder) {
  reports <- from_folder(folder, "zika_raw.csv")
  if (is.null(reports)) reports <- from_package("outbreaks", "zika_girardot_2015")[c("date", "cases")]
  if (is.null(reports)) reports <- from_package("EpiLPS", "zika2015")[c("dates", "incidence")]
  if (is.null(reports)) return(NULL)
  dates <- as.Date(reports[[1]])
  days <- seq(min(dates), max(dates), by = 1)
  data.frame(date = days, cases = replace(numeric(length(days)), match(dates, days), reports[[2]]))
}

read_zika_interval <- function() {
  from_package("EpiLPS", "zika2015")$si
}
