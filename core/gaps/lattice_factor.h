#pragma once

#include "core/base/task.h"
#include "core/stats/linear_algebra.h"

#include <memory>

namespace aerofuse {

/// The cells of a rectangle, counted row by row, each joined to its eight neighbours. Holds what all factors on it
/// share. Safe to use from several threads.
class LatticeGraph {
public:
    LatticeGraph(int columns, int rows, const Task& task = Task(1));
    ~LatticeGraph();

    /// The memory that one LatticeFactor takes.
    static double bytesPerFactor(double cells);

private:
    friend class LatticeFactor;
    struct Analysis;
    std::unique_ptr<Analysis> analysis_;
};

/// The sparse Cholesky factor of Q = ratio·(D − W) + M, where W is the graph's adjacency, D its degrees, and M has a
/// one on the diagonal for each observed cell. The graph must outlive it.
class LatticeFactor {
public:
    /// `values` has NaN for an unobserved cell, and at least one number.
    LatticeFactor(const LatticeGraph& graph, const std::vector<double>& values, double ratio,
                  const Task& task = Task(1));
    ~LatticeFactor();

    double logDeterminant() const;
    std::vector<double> solve(std::vector<double> rightSide) const;
    /// These rows and columns of Q⁻¹.
    Matrix inverseAt(const std::vector<int>& cells, const Task& task) const;
    /// The diagonal of Q⁻¹, by Takahashi's recursion. It overwrites the factor.
    std::vector<double> inverseDiagonal(const Task& task) &&;

private:
    void factorizeInSteps(const std::vector<double>& entries, const Task& task);

    struct Numeric;
    std::unique_ptr<Numeric> numeric_;
    const LatticeGraph::Analysis& analysis_;
};

} // namespace aerofuse
