# robustbase.R FOLDER FRACTION: least trimmed squares on that fraction of the rows, then reweighted.
source(file.path(dirname(sub("--file=", "", grep("^--file=", commandArgs(), value = TRUE))), "serve.R"))
need("robustbase")
targets <- load_values("targets")
features <- matrix(load_values("features"), nrow = length(targets))

serve("robustbase", function(tolerance) {
  set.seed(1)
  robustbase::ltsReg(features, targets, alpha = as.numeric(arguments[1]), mcd = FALSE)
}, function(result) c(result$coefficients[-1], result$coefficients[1]))
