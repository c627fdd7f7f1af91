# Runs irace, with its default settings, over three-component Strategy C
# configurations. irace.go starts it and makes its runs: see serve there.
suppressPackageStartupMessages(library(irace))

arguments <- commandArgs(trailingOnly = TRUE)
mutations <- strsplit(arguments[4], ",")[[1]]
climbers <- strsplit(arguments[5], ",")[[1]]

# Every row of thirds that sums to one.
thirds <- subset(expand.grid(a = 0:3, b = 0:3, c = 0:3), a + b + c == 3)
rows <- paste0("r", thirds$a, thirds$b, thirds$c)

choice <- function(name, values) {
  sprintf('%s "" c (%s)', name, paste0('"', values, '"', collapse = ", "))
}
chain <- function(phase) {
  c(
    choice(paste0("climber", phase), climbers),
    choice(paste0("mutation", phase), mutations),
    choice(paste0("third", phase), c(climbers, mutations)),
    choice(paste0("success", phase, "_", 1:3), rows),
    choice(paste0("failure", phase, "_", 1:3), rows)
  )
}
parameters <- readParameters(text = paste(c(chain(1), chain(2)), collapse = "\n"))
writeLines(sprintf("third%1$d == climber%1$d | third%1$d == mutation%1$d", 1:2), "forbidden.txt")

values <- function(configuration) paste(unlist(configuration[parameters$names]), collapse = " ")
answers <- file("stdin", "r")
ask <- function(experiments, ...) {
  for (experiment in experiments) {
    cat(sprintf("\nRUN %s %d %s\n", experiment$instance, as.integer(experiment$seed), values(experiment$configuration)))
  }
  cat("GO\n")
  flush(stdout())
  lapply(readLines(answers, length(experiments)), function(cost) list(cost = as.numeric(cost), time = NA))
}

elites <- irace(
  scenario = list(
    seed = as.integer(arguments[1]),
    maxExperiments = as.integer(arguments[2]),
    instances = as.character(seq_len(as.integer(arguments[3]))),
    forbiddenFile = "forbidden.txt",
    targetRunner = function(experiment, scenario) ask(list(experiment))[[1]],
    targetRunnerParallel = ask,
    logFile = ""
  ),
  parameters = parameters
)
cat(sprintf("\nBEST %s\n", values(elites[1, ])))
