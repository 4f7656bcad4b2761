# From the user's `init` to the sampler's starting values.

#' @param init NULL, one set of starting values (a named list or vector), or a list of such sets.
#' @return NULL, or a list of one set a chain.
#' @noRd
init_by_chain <- function(init, chains) {
  if (length(init) == 0) return(NULL)
  is_set <- function(set) is.null(set) || is.list(set) || (is.numeric(set) && !is.null(names(set)))
  if (!is_set(init)) stop_argument("init", "a named list such as list(lambda = 10), or one such list a chain", init)
  several <- is.list(init) && all(vapply(init, if (is.null(names(init))) is_set else is.list, NA))
  if (!several) return(rep(list(init), chains))
  if (length(init) != chains) {
    stop_gsbps("`init` must hold one set of values for each of the ", chains, " chains, not ", length(init), ".")
  }
  unname(init)
}

#' One starting value for each parameter on the sampler's scale, NA where the user set none
#'
#' @param init NULL, or a named list or vector. A name is one parameter (`"theta[2]"`) or all with that stem (`theta`).
#' @noRd
to_sampler_scale <- function(model, init) {
  standardise_parameters(model, read_init(model, init))
}

read_init <- function(model, init) {
  names <- parameter_names(model)
  values <- rep(NA_real_, length(names))
  if (length(init) == 0) return(values)
  if (!((is.list(init) || is.numeric(init)) && all(nzchar(names_or_blanks(init))))) {
    stop_argument("init", "a named list of starting values, such as list(lambda = 10)", init)
  }
  for (i in seq_along(init)) {
    positions <- init_positions(names(init)[i], names)
    values[positions] <- check_init_value(init[[i]], names(init)[i], length(positions))
  }
  check_init_bounds(model, values)
}

check_init_value <- function(value, name, count) {
  if (!(is.numeric(value) && length(value) %in% c(1, count) && all(is.finite(value)))) {
    rule <- if (count == 1) "a finite number" else paste("1 or", count, "finite numbers")
    stop_argument(paste0("init$", name), rule, value)
  }
  value
}

# `lambda` also reaches `lambda_x`, so that one `init` serves every model.
init_positions <- function(name, names) {
  stems <- parameter_stems(names)
  kinds <- sub("^(theta|lambda|delta|omega)_.*", "\\1", stems)
  for (candidates in list(names, stems, kinds)) if (name %in% candidates) return(which(candidates == name))
  meant <- closest_name(name, unique(stems))
  stop_gsbps(
    "`init` names ", quoted(name), ", which is not a parameter of this model. ",
    if (is.null(meant)) "Its parameters are " else "Write ",
    show_values(if (is.null(meant)) unique(stems) else meant, 20), "."
  )
}

# Where the joint prior of a term's lambda and delta is cut off.
largest_lambda <- 1e8

check_init_bounds <- function(model, values) {
  check <- function(positions, bounds) {
    bad <- positions[which(values[positions] <= bounds[1] | values[positions] > bounds[2])]
    if (length(bad) == 0) return()
    rule <- paste0("above ", bounds[1], if (is.finite(bounds[2])) paste(" and at most", bounds[2]))
    stop_argument(paste0("init$", parameter_names(model)[bad[1]]), rule, values[bad[1]])
  }
  for (term in model$terms) {
    check(term$lambda, c(0, largest_lambda))
    check(c(term$delta, term$omega), c(0, Inf))
  }
  Map(check, model$parameters$family, model_family(model)$parameters)
  values
}
