# Kriges a day's matchups onto cells with gstat, with the chemical model as drift. Takes the matchups, the cells and
# their CRS. Prints the seconds for the variogram and the map, and the leave-one-out RMSE.
arguments <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(arguments[1])
rows[c("x", "y")] <- sf::sf_project("+proj=longlat +datum=WGS84", arguments[3], as.matrix(rows[c("lon", "lat")]))
rows <- aggregate(cbind(value, cmaq) ~ x + y, rows, mean)
cells <- read.table(arguments[2], col.names = c("x", "y", "cmaq"))

fit <- function(data) {
  suppressWarnings(gstat::fit.variogram(gstat::variogram(value ~ cmaq, ~ x + y, data), gstat::vgm("Exp")))
}
krige <- function(data, at) gstat::krige(value ~ cmaq, ~ x + y, data, at, fit(data), debug.level = 0)

invisible(krige(rows, cells[1, ])) # Loads the packages.
seconds <- system.time(krige(rows, cells))[["elapsed"]]
left_out <- vapply(seq_len(nrow(rows)), function(i) krige(rows[-i, ], rows[i, ])$var1.pred, 0)
cat(seconds, sqrt(mean((left_out - rows$value)^2)), "\n")
