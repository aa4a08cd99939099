# Kriges a day's matchups onto cells with gstat, with the chemical model as drift. Takes the matchups, the cells and
# their CRS. Prints the seconds for the variogram and the map, and the leave-one-out RMSE.
arguments <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(arguments[1])
rows[c("x", "y")] <- sf::sf_project("+proj=longlat +datum=WGS84", arguments[3], as.matrix(rows[c("lon", "lat")]))
rows <- aggregate(cbind(value, cmaq) ~ x + y, rows, mean)
cells <- read.table(arguments[2], col.names = c("x", "y", "cmaq"))

map <- function(at) {
  # With its default lags, far longer than the range, gstat's fit collapses.
  lags <- gstat::variogram(value ~ cmaq, ~ x + y, rows, cutoff = 6e5, width = 3e4)
  model <- gstat::fit.variogram(lags, gstat::vgm(15, "Exp", 1e5, 10))
  gstat::krige(value ~ cmaq, ~ x + y, rows, at, model, debug.level = 0)
  model
}

model <- map(cells[1, ]) # Also loads the packages.
seconds <- sum(system.time(map(cells))[c("user.self", "sys.self")]) # It has one thread.
left_out <- vapply(seq_len(nrow(rows)), function(i) {
  gstat::krige(value ~ cmaq, ~ x + y, rows[-i, ], rows[i, ], model, debug.level = 0)$var1.pred
}, 0)
cat(seconds, sqrt(mean((left_out - rows$value)^2)), "\n")
