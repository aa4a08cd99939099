# Five site folds of a random forest on a table's covariate and each day's six nearest readings. Takes the table, its
# fold field and the covariate. Prints the seconds that the forests take, on two threads, and the held-out RMSE.
arguments <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(arguments[1])
fold <- rows[[arguments[2]]]
place <- cbind(rows$lon * cos(mean(rows$lat) * pi / 180), rows$lat)

predictors <- function(training) {
  nearest <- matrix(NA, nrow(rows), 6)
  for (day in split(seq_len(nrow(rows)), rows$date)) {
    distances <- as.matrix(dist(place[day, ]))
    distances[, !training[day]] <- Inf
    diag(distances) <- Inf
    nearest[day, ] <- t(apply(distances, 1, function(own) rows$value[day][order(own)[1:6]]))
  }
  data.frame(nearest, covariate = rows[[arguments[3]]])
}

predicted <- numeric(nrow(rows))
seconds <- 0
for (each in unique(fold)) {
  training <- fold != each
  x <- predictors(training)
  seconds <- seconds + system.time({
    forest <- ranger::ranger(x = x[training, ], y = rows$value[training], num.trees = 500, num.threads = 2, seed = 1)
    predicted[!training] <- predict(forest, x[!training, ], num.threads = 2)$predictions
  })[["elapsed"]]
}
cat(seconds, sqrt(mean((predicted - rows$value)^2)), "\n")
