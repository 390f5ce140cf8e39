# The work of peer.py in R, with deSolve and rates in C: Rscript peer.R school|east-java COUNTS LIBRARY
library(deSolve)
arguments <- commandArgs(TRUE)
rows <- read.csv(arguments[2])
dyn.load(arguments[3])
root <- 1.959964
school <- arguments[1] == "school"

run <- function(state, rates, values, atol) {
  lsoda(state, 0:length(counts), rates, NULL, dllname = "rates", initfunc = NULL, rpar = values, rtol = 1e-8, atol = atol)
}
if (school) {
  counts <- rows$in_bed
  model <- function(v) run(c(762, 1), "school", v[1:2], 1e-9)[-1, 3]
  low <- log(c(beta = 0.1, gamma = 0.05, k = 0.1))
  high <- log(c(10, 5, 1000))
} else {
  counts <- diff(rows$confirmed)
  model <- function(v) diff(run(c(40878789 - 2 * v[1], v[1], v[1], 0), "east_java", v[2:4], 1e-6)[, 5])
  low <- log(c(E0 = 100, may = 0.01, june = 0.01, july = 0.01, k = 0.1))
  high <- log(c(1e6, 2, 2, 2, 1000))
}
size <- length(low)

loss <- function(point) {
  values <- exp(unname(point))
  -sum(dnbinom(counts, size = values[size], mu = pmax(model(values), 1e-12), log = TRUE))
}

descend <- function(f, start, low, high) {
  optim(start, f, method = "L-BFGS-B", lower = low, upper = high, control = list(factr = 1e-8 / .Machine$double.eps))
}

# Of the quantity sum(weights*point), which is held by solving for one axis.
end <- function(axis, weights, direction) {
  inner <- sum(weights * best$par)
  start <- best$par[-axis]
  excess <- function(target) {
    whole <- function(free) append(free, target - sum(weights[-axis] * free), axis - 1)
    held <- descend(function(free) loss(whole(free)), start, low[-axis], high[-axis])
    start <<- held$par
    sqrt(2 * max(held$value - best$value, 0)) - root
  }
  step <- direction * 1.1 * root * sqrt(drop(weights %*% covariance %*% weights))
  below <- -root
  while ((above <- excess(inner + step)) < 0) {
    inner <- inner + step
    below <- above
  }
  order <- if (direction > 0) 1:2 else 2:1
  values <- c(below, above)[order]
  exp(uniroot(excess, c(inner, inner + step)[order], f.lower = values[1], f.upper = values[2], tol = 1e-4)$root)
}

set.seed(1)
descents <- lapply(1:12, function(unused) {
  candidates <- replicate(4 * size, runif(size, low, high))
  descend(loss, candidates[, which.min(apply(candidates, 2, loss))], low, high)
})
best <- descents[[which.min(sapply(descents, `[[`, "value"))]]
covariance <- solve(optimHess(best$par, loss))
report <- function(name, axis, weights) {
  cat(name, exp(sum(weights * best$par)), end(axis, weights, -1), end(axis, weights, 1), sep = ",", fill = TRUE)
}
for (axis in 1:size) report(names(low)[axis], axis, diag(size)[axis, ])
if (school) report("r0", 1, c(1, -1, 0))
