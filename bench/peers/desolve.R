# deSolve's lsoda on all cores. Arguments: the folder, the stride, the file, the cores.
args <- commandArgs(TRUE)
source(file.path(args[1], "model.R"))
points <- file.path(args[1], "points.bin")
data <- readBin(points, "double", file.size(points) / 8)
size <- data[1]
runs <- matrix(data[-(1:5)], nrow = size + data[2])
solve <- function(k) {
  deSolve::lsoda(runs[1:size, k], c(0, data[3]), rates, runs[-(1:size), k],
                 rtol = data[4], atol = data[5], maxsteps = 1e6)[2, -1]
}
invisible(solve(1))
seconds <- system.time(
  finals <- parallel::mclapply(seq(1, ncol(runs), by = as.integer(args[2])), solve, mc.cores = as.integer(args[4]))
)[["elapsed"]]
writeBin(as.double(unlist(finals)), args[3])
cat(seconds, "\n")
