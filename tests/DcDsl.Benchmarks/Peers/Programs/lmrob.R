# lmrob.R FOLDER: the MM-estimate, with no formula to parse and no covariance. Answers the slopes, intercept and scale.
source(file.path(dirname(sub("--file=", "", grep("^--file=", commandArgs(), value = TRUE))), "serve.R"))
need("robustbase")
targets <- load_values("targets")
design <- cbind(matrix(load_values("features"), nrow = length(targets)), 1)

serve("robustbase", function(tolerance) {
  set.seed(1)
  robustbase::lmrob.fit(design, targets, robustbase::lmrob.control(cov = "none"))
}, function(result) c(result$coefficients, result$scale))
