# The R side of the protocol in Peer.cs. A script sources this file, and is run as: SCRIPT FOLDER ARGUMENT...
folder <- commandArgs(trailingOnly = TRUE)[1]
arguments <- commandArgs(trailingOnly = TRUE)[-1]

need <- function(package) {
  if (!requireNamespace(package, quietly = TRUE)) {
    cat("absent", package, "\n")
    quit()
  }
}

load_values <- function(name) {
  path <- file.path(folder, name)
  readBin(path, "double", file.size(path) / 8)
}

serve <- function(package, fit, answer) {
  cat(package, format(packageVersion(package)), "\n")
  input <- file("stdin", "r")
  while (length(line <- readLines(input, 1)) > 0) {
    began <- Sys.time()
    result <- fit(as.numeric(line))
    elapsed <- as.numeric(Sys.time() - began, units = "secs")
    writeBin(as.vector(answer(result)), file.path(folder, "answer"))
    cat(sprintf("%.9f\n", elapsed))
  }
}
