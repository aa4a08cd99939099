#pragma once

#include "core/families/spacetime/filter.h"

namespace aerofuse::spacetime {

/// A neighbourhood's state given all its rows. Single precision halves the memory, and is far finer than the SDs.
struct Smoothed {
    /// A row per changing element: its mean for each series, then, if they were asked for, its covariances with the
    /// whole state. The day is counted from the calendar's first.
    const Eigen::MatrixXf& on(int day) const { return states[stateOfDay[day]]; }

    std::vector<Eigen::MatrixXf> states;
    std::vector<int> stateOfDay; ///< The days deep within a long gap between rows share one.
    Matrix lastingMeans;         ///< A row per lasting element, and a column per series.
    Matrix lastingCovariance;
    /// If asked for, by row: the error of predicting its first series from all other rows, and that error's variance.
    Vector errors;
    Vector errorVariances;
};

enum class Wanted { means, meansAndCovariances, leftOutErrors };

/// The fixed-interval smoother of de Jong (1989). Throws a NumericalError where the filter breaks down.
Smoothed smooth(const StateSpace& space, const Matrix& series, Wanted wanted, const Task& task);

} // namespace aerofuse::spacetime
