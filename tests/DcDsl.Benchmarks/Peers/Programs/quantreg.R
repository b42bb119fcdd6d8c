# quantreg.R FOLDER: median regression by an interior-point method on a sample, with the sure rows pooled.
source(file.path(dirname(sub("--file=", "", grep("^--file=", commandArgs(), value = TRUE))), "serve.R"))
need("quantreg")
targets <- load_values("targets")
features <- cbind(matrix(load_values("features"), nrow = length(targets)), 1)

serve("quantreg", function(tolerance) {
  set.seed(1)
  suppressWarnings(quantreg::rq.fit.pfn(features, targets, eps = if (tolerance > 0) tolerance else 1e-6))
}, function(result) result$coefficients)
