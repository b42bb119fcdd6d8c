# glmnet.R FOLDER dense|sparse FAMILY METHOD INTERCEPT RATIO KEPT LAMBDA...: answers with the last KEPT fits.
source(file.path(dirname(sub("--file=", "", grep("^--file=", commandArgs(), value = TRUE))), "serve.R"))
need("glmnet")
numbers <- as.numeric(arguments[-(1:4)])
lambdas <- numbers[-(1:2)]
targets <- load_values("targets")
features <- if (arguments[1] == "dense") matrix(load_values("features"), nrow = length(targets)) else {
  triplets <- matrix(load_values("triplets"), nrow = 3)
  Matrix::sparseMatrix(triplets[1, ], triplets[2, ], x = triplets[3, ], dims = load_values("shape"), index1 = FALSE)
}

glmnet::glmnet.control(fdev = 0, devmax = 1) # or it ends the path early
serve("glmnet", function(tolerance) {
  glmnet::glmnet(features, targets, family = arguments[2], alpha = numbers[1], lambda = lambdas, standardize = FALSE,
                 intercept = arguments[4] == "True", thresh = if (tolerance > 0) tolerance else 1e-7, maxit = 1e7,
                 type.gaussian = if (arguments[2] == "gaussian") arguments[3] else "naive",
                 type.logistic = if (arguments[2] == "binomial") arguments[3] else "Newton")
}, function(result) rbind(as.matrix(result$beta), result$a0)[, tail(seq_along(lambdas), numbers[2])])
