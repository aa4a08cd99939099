#include "core/stats/site_correlation.h"

#include "core/base/numbers.h"
#include "core/stats/log_product.h"

#include <algorithm>

namespace aerofuse {
namespace {

constexpr int familySize = SiteCorrelation::vecchiaNeighbours + 1;

constexpr int packed(int row, int column) {
    return row * (row + 1) / 2 + column;
}

/// A column per place: its neighbours, then itself. The first few places lack some neighbours, which are −1.
Eigen::MatrixXi vecchiaFamilies(const std::vector<Place>& places) {
    Eigen::MatrixXi families = Eigen::MatrixXi::Constant(familySize, sizeOf(places), -1);
    Vector toTaken = Vector::Constant(sizeOf(places), infinity);
    std::vector<std::pair<double, int>> taken;
    for (int turn = 0; turn < sizeOf(places); ++turn) {
        int next = 0;
        toTaken.maxCoeff(&next);
        const Vector distances = chordsKm(places, {places[next]});
        for (auto& [distance, place] : taken)
            distance = distances[place];
        const int count = std::min(turn, familySize - 1);
        std::partial_sort(taken.begin(), taken.begin() + count, taken.end());
        for (int i = 0; i < count; ++i)
            families(i, turn) = taken[i].second;
        families(familySize - 1, turn) = next;
        taken.emplace_back(0, next);
        toTaken = toTaken.cwiseMin(distances);
        toTaken[next] = -1;
    }
    return families;
}

/// Calls visit(family, packed index, one place, the other) for each pair within a family, a place with itself too.
template <class Visit>
void forEachPair(const Eigen::MatrixXi& families, Visit visit) {
    for (int family = 0; family < families.cols(); ++family) {
        for (int i = 0; i < familySize; ++i) {
            for (int j = 0; j <= i; ++j) {
                if (families(i, family) >= 0 && families(j, family) >= 0)
                    visit(family, packed(i, j), families(i, family), families(j, family));
            }
        }
    }
}

} // namespace

SiteCorrelation::SiteCorrelation(const std::vector<Place>& places, bool vecchia) {
    if (vecchia) {
        approximate(places);
    } else {
        distances_ = chordsKm(places, places);
        pattern_ = Matrix::Ones(sizeOf(places), sizeOf(places)).sparseView();
    }
    pattern_.makeCompressed();
    pattern_.coeffs().setZero();
}

void SiteCorrelation::approximate(const std::vector<Place>& places) {
    const Eigen::MatrixXi families = vecchiaFamilies(places);
    // A neighbour that is lacking stands infinitely far from the others.
    distances_.setConstant(sizeOf(places), packed(familySize, 0), infinity);
    for (int i = 0; i < familySize; ++i)
        distances_.col(packed(i, i)).setZero();
    std::vector<Eigen::Triplet<double>> entries;
    forEachPair(families, [&](int family, int pair, int a, int b) {
        distances_(family, pair) = chordKm(places[a], places[b]);
        entries.insert(entries.end(), {{a, b, 1}, {b, a, 1}});
    });
    pattern_.resize(sizeOf(places), sizeOf(places));
    pattern_.setFromTriplets(entries.begin(), entries.end());
    above_ = below_.setConstant(distances_.rows(), distances_.cols(), -1);
    forEachPair(families, [&](int family, int pair, int a, int b) {
        below_(family, pair) = static_cast<int>(&pattern_.coeffRef(a, b) - pattern_.valuePtr());
        above_(family, pair) = static_cast<int>(&pattern_.coeffRef(b, a) - pattern_.valuePtr());
    });
}

SiteCorrelation::Inverse SiteCorrelation::inverseAt(double range) const {
    if (below_.size() > 0)
        return vecchiaAt(range);
    Inverse inverse{pattern_, missing};
    if (const Cholesky factor = correlationFactor(distances_, range); factor.ok()) {
        inverse.matrix.coeffs() = factor.inverse().reshaped();
        inverse.halfLogDeterminant = factor.halfLogDeterminant();
    }
    return inverse;
}

SiteCorrelation::Inverse SiteCorrelation::vecchiaAt(double range) const {
    // Each family's Cholesky factor, with the reciprocals of its diagonal.
    Matrix factors = exponentialCorrelation(distances_, range);
    const auto entry = [&](int row, int column) { return factors.col(packed(row, column)).array(); };
    for (int i = 0; i < familySize; ++i) {
        for (int j = 0; j <= i; ++j) {
            for (int k = 0; k < j; ++k)
                entry(i, j) -= entry(i, k) * entry(j, k);
            if (j < i)
                entry(i, j) *= entry(j, j);
        }
        entry(i, i) = entry(i, i).sqrt().inverse();
    }
    // The last row of its inverse turns the family's values into the place's standardized innovation.
    Eigen::ArrayXXd innovation = Eigen::ArrayXXd::Zero(factors.rows(), familySize);
    innovation.col(familySize - 1).setOnes();
    for (int j = familySize - 1; j >= 0; --j) {
        for (int i = j + 1; i < familySize; ++i)
            innovation.col(j) -= innovation.col(i) * entry(i, j);
        innovation.col(j) *= entry(j, j);
    }

    Inverse inverse{pattern_, 0};
    double* const values = inverse.matrix.valuePtr();
    for (int i = 0; i < familySize; ++i) {
        for (int j = 0; j <= i; ++j) {
            for (Eigen::Index family = 0; family < factors.rows(); ++family) {
                if (const int at = below_(family, packed(i, j)); at >= 0)
                    values[above_(family, packed(i, j))] = values[at] += innovation(family, i) * innovation(family, j);
            }
        }
    }
    LogProduct precisions;
    for (const double root : innovation.col(familySize - 1))
        precisions.multiply(root);
    inverse.halfLogDeterminant = -precisions.value();
    return inverse;
}

} // namespace aerofuse
