#include "core/gaps/lattice_factor.h"

#include "core/base/errors.h"
#include "core/base/numbers.h"
#include "core/geometry/lattice.h"
#include "core/stats/cholmod_factor.h"

#include <Eigen/Cholesky>

#include <map>

namespace aerofuse {
namespace {

using Long = CholmodFactor::Long;

void check(const CholmodFactor& made) {
    if (made.common.status == CHOLMOD_OUT_OF_MEMORY || made.common.status == CHOLMOD_TOO_LARGE)
        throw InputError("The lattice does not fit in memory. Use 'regrid' to make its cells larger or its extent "
                         "smaller.");
    if (made.common.status != CHOLMOD_OK || made.factor == nullptr)
        throw NumericalError("The calculation broke down on the lattice. Check the stack for extreme values.");
}

/// Neighbouring columns of the factor that share their rows, as a dense block.
struct Supernode {
    Supernode(const cholmod_factor& factor, Long index)
        : first(static_cast<const Long*>(factor.super)[index]),
          width(static_cast<const Long*>(factor.super)[index + 1] - first),
          rows(static_cast<const Long*>(factor.s) + static_cast<const Long*>(factor.pi)[index]),
          block(static_cast<double*>(factor.x) + static_cast<const Long*>(factor.px)[index],
                static_cast<const Long*>(factor.pi)[index + 1] - static_cast<const Long*>(factor.pi)[index], width),
          below(block.rows() - width) {}

    Long first;
    Long width;
    const Long* rows; ///< Ascending, starting with its own columns.
    Eigen::Map<Matrix> block;
    Long below;
};

/// Calls `visit(i, j, entry)`, for i ≥ j, with the factor's entry at the node's rows i and j below its own columns.
template <class Visit>
void visitAncestors(const cholmod_factor& factor, const Supernode& node, const std::vector<Long>& supernodeOfPosition,
                    std::vector<Long>& placeInAncestor, const Visit& visit) {
    const Long* rows = node.rows + node.width;
    placeInAncestor.resize(node.below);
    for (Long j = 0; j < node.below;) {
        Supernode ancestor(factor, supernodeOfPosition[rows[j]]);
        for (Long i = j, place = 0; i < node.below; placeInAncestor[i++] = place) {
            while (ancestor.rows[place] != rows[i])
                ++place;
        }
        for (; j < node.below && rows[j] < ancestor.first + ancestor.width; ++j) {
            for (Long i = j; i < node.below; ++i)
                visit(i, j, ancestor.block(placeInAncestor[i], rows[j] - ancestor.first));
        }
    }
}

/// Most supernodes take microseconds, and a few take most of the time.
void checkBefore(const Supernode& node, Long index, const Task& task) {
    if (index % 256 == 0 || node.block.rows() > 256)
        task.checkCancelled();
}

/// George's nested dissection: each half, then the line of cells between them.
void dissect(const Window& part, int columns, std::vector<Long>& order) {
    Window line = part;
    if (part.columns >= part.rows && part.columns > 2) {
        const int half = part.columns / 2;
        dissect({part.column, part.row, half, part.rows}, columns, order);
        dissect({part.column + half + 1, part.row, part.columns - half - 1, part.rows}, columns, order);
        line = {part.column + half, part.row, 1, part.rows};
    } else if (part.rows > 2) {
        const int half = part.rows / 2;
        dissect({part.column, part.row, part.columns, half}, columns, order);
        dissect({part.column, part.row + half + 1, part.columns, part.rows - half - 1}, columns, order);
        line = {part.column, part.row + half, part.columns, 1};
    }
    for (int row = line.row; row < line.row + line.rows; ++row) {
        for (int column = line.column; column < line.column + line.columns; ++column)
            order.push_back(Long{row} * columns + column);
    }
}

} // namespace

struct LatticeGraph::Analysis : CholmodFactor {
    /// The lower triangle by columns, each starting on the diagonal.
    std::vector<Long> starts{0};
    std::vector<Long> rows;
    std::vector<int> degrees;
    std::vector<Long> positionOfCell;
    std::vector<Long> supernodeOfPosition;
};

LatticeGraph::LatticeGraph(int columns, int rows, const Task& task) : analysis_(std::make_unique<Analysis>()) {
    Analysis& own = *analysis_;
    const Long cells = Long{columns} * rows;
    own.degrees.resize(cells);
    for (Long cell = 0; cell < cells; ++cell) {
        own.rows.push_back(cell);
        for (const Cell step : {Cell{1, 0}, Cell{-1, 1}, Cell{0, 1}, Cell{1, 1}}) {
            const Long column = cell % columns + step.column;
            if (column < 0 || column >= columns || cell / columns + step.row >= rows)
                continue;
            own.rows.push_back(cell + Long{step.row} * columns + step.column);
            ++own.degrees[cell];
            ++own.degrees[own.rows.back()];
        }
        own.starts.push_back(static_cast<Long>(own.rows.size()));
    }
    std::vector<Long> order;
    dissect({0, 0, columns, rows}, columns, order);
    own.common.nmethods = 1;
    own.common.method[0].ordering = CHOLMOD_GIVEN;
    cholmod_sparse pattern = CholmodFactor::view(own.starts, own.rows, nullptr);
    task.checkCancelled(); // The analysis itself cannot be interrupted.
    own.factor = cholmod_l_analyze_p(&pattern, order.data(), nullptr, 0, &own.common);
    check(own);
    task.checkCancelled();

    own.positionOfCell.resize(cells);
    for (Long position = 0; position < cells; ++position)
        own.positionOfCell[static_cast<const Long*>(own.factor->Perm)[position]] = position;
    for (Long node = 0; node < static_cast<Long>(own.factor->nsuper); ++node)
        own.supernodeOfPosition.resize(static_cast<const Long*>(own.factor->super)[node + 1], node);
}

LatticeGraph::~LatticeGraph() = default;

double LatticeGraph::bytesPerFactor(double cells) {
    return cells * (45 * std::log2(cells + 1) + 400);
}

struct LatticeFactor::Numeric : CholmodFactor {};

LatticeFactor::LatticeFactor(const LatticeGraph& graph, const std::vector<double>& values, double ratio,
                             const Task& task)
    : numeric_(std::make_unique<Numeric>()), analysis_(*graph.analysis_) {
    std::vector<double> entries(analysis_.rows.size(), -ratio);
    for (std::size_t cell = 0; cell < values.size(); ++cell)
        entries[analysis_.starts[cell]] = ratio * analysis_.degrees[cell] + (std::isnan(values[cell]) ? 0 : 1);
    // CHOLMOD's own factorization cannot be interrupted, and beyond this it takes more than half a second.
    constexpr std::size_t mostCellsAtOnce = 250'000;
    if (values.size() > mostCellsAtOnce)
        factorizeInSteps(entries, task);
    else
        numeric_->factorize(analysis_, CholmodFactor::view(analysis_.starts, analysis_.rows, entries.data()));
    check(*numeric_);
}

void LatticeFactor::factorizeInSteps(const std::vector<double>& entries, const Task& task) {
    numeric_->factor = cholmod_l_copy_factor(analysis_.factor, &numeric_->common);
    check(*numeric_);
    cholmod_l_change_factor(CHOLMOD_REAL, 1, 1, 1, 1, numeric_->factor, &numeric_->common);
    check(*numeric_);
    const cholmod_factor& factor = *numeric_->factor;
    for (Long index = 0; index < static_cast<Long>(factor.nsuper); ++index) {
        Supernode node(factor, index);
        checkBefore(node, index, task);
        node.block.setZero();
    }
    for (Long cell = 0; cell < static_cast<Long>(factor.n); ++cell) {
        if (cell % 65536 == 0)
            task.checkCancelled();
        for (Long entry = analysis_.starts[cell]; entry < analysis_.starts[cell + 1]; ++entry) {
            const auto [column, row] =
                std::minmax(analysis_.positionOfCell[cell], analysis_.positionOfCell[analysis_.rows[entry]]);
            Supernode node(factor, analysis_.supernodeOfPosition[column]);
            node.block(std::lower_bound(node.rows, node.rows + node.block.rows(), row) - node.rows,
                       column - node.first) = entries[entry];
        }
    }
    // From the leaves up, each block becomes L's, and takes its outer product from those of its ancestors.
    std::vector<Long> placeInAncestor;
    for (Long index = 0; index < static_cast<Long>(factor.nsuper); ++index) {
        Supernode node(factor, index);
        checkBefore(node, index, task);
        Eigen::Ref<Matrix> own = node.block.topRows(node.width);
        if (Eigen::LLT<Eigen::Ref<Matrix>>(own).info() != Eigen::Success) {
            numeric_->common.status = CHOLMOD_NOT_POSDEF;
            return;
        }
        if (node.below == 0)
            continue;
        own.triangularView<Eigen::Lower>().transpose().solveInPlace<Eigen::OnTheRight>(
            node.block.bottomRows(node.below));
        checkBefore(node, index, task);
        Matrix product = Matrix::Zero(node.below, node.below);
        product.selfadjointView<Eigen::Lower>().rankUpdate(node.block.bottomRows(node.below));
        visitAncestors(factor, node, analysis_.supernodeOfPosition, placeInAncestor,
                       [&](Long i, Long j, double& entry) { entry -= product(i, j); });
    }
}

LatticeFactor::~LatticeFactor() = default;

double LatticeFactor::logDeterminant() const {
    return 2 * numeric_->halfLogDeterminant();
}

std::vector<double> LatticeFactor::solve(std::vector<double> rightSide) const {
    Eigen::Map<Vector> values(rightSide.data(), sizeOf(rightSide));
    values = numeric_->solve(CHOLMOD_A, values);
    return rightSide;
}

Matrix LatticeFactor::inverseAt(const std::vector<int>& cells, const Task& task) const {
    // A column of L⁻¹ is zero except on the path from its cell to the root of the elimination tree.
    struct Visits {
        std::vector<int> cells;
        std::vector<double> values;
    };
    std::map<Long, Visits> visits;
    Vector work = Vector::Zero(static_cast<Long>(numeric_->factor->n));
    for (int i = 0; i < sizeOf(cells); ++i) {
        task.checkCancelled();
        Long position = analysis_.positionOfCell[cells[i]];
        work[position] = 1;
        while (position >= 0) {
            const Long index = analysis_.supernodeOfPosition[position];
            const Supernode node(*numeric_->factor, index);
            const Vector own = node.block.topRows(node.width)
                                   .triangularView<Eigen::Lower>()
                                   .solve(work.segment(node.first, node.width));
            work.segment(node.first, node.width).setZero();
            const Vector passed = node.block.bottomRows(node.below) * own;
            for (Long row = 0; row < node.below; ++row)
                work[node.rows[node.width + row]] -= passed[row];
            visits[index].cells.push_back(i);
            visits[index].values.insert(visits[index].values.end(), own.begin(), own.end());
            position = node.below > 0 ? node.rows[node.width] : -1;
        }
    }
    Matrix inverse = Matrix::Zero(sizeOf(cells), sizeOf(cells));
    for (const auto& [index, at] : visits) {
        const Eigen::Map<const Matrix> columns(at.values.data(), sizeOf(at.values) / sizeOf(at.cells),
                                               sizeOf(at.cells));
        inverse(at.cells, at.cells) += Matrix(columns.transpose() * columns);
    }
    return inverse;
}

std::vector<double> LatticeFactor::inverseDiagonal(const Task& task) && {
    const cholmod_factor& factor = *numeric_->factor;
    std::vector<double> diagonal(factor.n);
    std::vector<Long> placeInAncestor;
    // From the root down, each block of L becomes the same block of Q⁻¹.
    for (auto index = static_cast<Long>(factor.nsuper); index-- > 0;) {
        Supernode node(factor, index);
        checkBefore(node, index, task);
        Matrix amongRows(node.below, node.below);
        visitAncestors(factor, node, analysis_.supernodeOfPosition, placeInAncestor,
                       [&](Long i, Long j, double entry) { amongRows(i, j) = amongRows(j, i) = entry; });
        Matrix inverseRoot = Matrix::Identity(node.width, node.width);
        node.block.topRows(node.width).triangularView<Eigen::Lower>().solveInPlace(inverseRoot);
        const Matrix regression = node.block.bottomRows(node.below) * inverseRoot;
        checkBefore(node, index, task);
        node.block.bottomRows(node.below).noalias() = -amongRows * regression;
        checkBefore(node, index, task);
        node.block.topRows(node.width) =
            inverseRoot.transpose() * inverseRoot - regression.transpose() * node.block.bottomRows(node.below);
        for (Long j = 0; j < node.width; ++j)
            diagonal[static_cast<const Long*>(factor.Perm)[node.first + j]] = node.block(j, j);
    }
    return diagonal;
}

} // namespace aerofuse
