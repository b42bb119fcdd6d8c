# The R side of the protocol in Peer.cs.
#   peers.R FOLDER glmnet KEPT LAMBDA...   the lasso down the lambdas; answers with the last KEPT
#   peers.R FOLDER robustbase FRACTION     least trimmed squares on that fraction of the rows, then reweighted
arguments <- commandArgs(trailingOnly = TRUE)
folder <- arguments[1]
package <- arguments[2]
numbers <- as.numeric(arguments[-(1:2)])
if (!requireNamespace(package, quietly = TRUE)) {
  cat("absent", package, "\n")
  quit()
}

load_values <- function(name) {
  path <- file.path(folder, name)
  readBin(path, "double", file.size(path) / 8)
}
targets <- load_values("targets")
features <- matrix(load_values("features"), nrow = length(targets))

if (package == "glmnet") {
  glmnet::glmnet.control(fdev = 0, devmax = 1) # or it ends the path early
  fit <- function(tolerance) {
    glmnet::glmnet(features, targets, lambda = numbers[-1], standardize = FALSE, intercept = FALSE,
                   thresh = if (tolerance > 0) tolerance else 1e-7)
  }
  answer <- function(result) as.matrix(result$beta)[, tail(seq_along(numbers[-1]), numbers[1])]
} else {
  fit <- function(tolerance) {
    set.seed(1)
    robustbase::ltsReg(features, targets, alpha = numbers[1], mcd = FALSE)
  }
  answer <- function(result) c(result$coefficients[-1], result$coefficients[1])
}

cat(package, format(packageVersion(package)), "\n")
input <- file("stdin", "r")
while (length(line <- readLines(input, 1)) > 0) {
  began <- Sys.time()
  result <- fit(as.numeric(line))
  elapsed <- as.numeric(Sys.time() - began, units = "secs")
  writeBin(as.vector(answer(result)), file.path(folder, "answer"))
  cat(sprintf("%.9f\n", elapsed))
}
