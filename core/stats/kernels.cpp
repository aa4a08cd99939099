#include "core/stats/kernels.h"

#include "core/stats/kernel_choice.h"
#include "core/stats/log_product.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <vector>

// Clang 14 binds calls from other files to the first clone, whatever the processor has. GCC's loader picks a clone
// before ThreadSanitizer has started.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define AEROFUSE_EVERY_WIDTH __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define AEROFUSE_EVERY_WIDTH
#endif

#ifdef _MSC_VER
// Microsoft's "omp simd" would let it reorder arithmetic, which breaks the rounding in boundedExp.
#define AEROFUSE_INDEPENDENT_ROWS __pragma(loop(ivdep))
#define AEROFUSE_INLINE __forceinline
#else
#define AEROFUSE_INDEPENDENT_ROWS _Pragma("omp simd")
#define AEROFUSE_INLINE [[gnu::always_inline]] inline
#endif

namespace aerofuse::kernels {
#ifdef AEROFUSE_WIDTH
namespace AEROFUSE_WIDTH {
#endif
namespace {

/// 2ᵏ·exp(r) with |r| ≤ log(2) / 2, where Taylor's series ends within rounding. The library's exp is a call, which no
/// compiler vectorizes without giving up exact arithmetic.
inline double boundedExp(double x, double limit) {
    constexpr double roundsToWhole = 0x1.8p52;
    constexpr double log2High = 0x1.62e42feep-1;
    constexpr double log2Low = 0x1.a39ef35793c76p-33;
    x = x < -limit ? -limit : x;
    x = x > limit ? limit : x;
    const double shifted = x * 1.4426950408889634 + roundsToWhole;
    const double k = shifted - roundsToWhole;
    const double r = x - k * log2High - k * log2Low;
    const double r2 = r * r;
    const double r4 = r2 * r2;
    const double low = 1.0 / 2 + r * (1.0 / 6) + r2 * (1.0 / 24 + r * (1.0 / 120));
    const double middle = 1.0 / 720 + r * (1.0 / 5040) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
    const double high = 1.0 / 3628800 + r * (1.0 / 39916800) + r2 * (1.0 / 479001600);
    std::uint64_t bits = 0;
    std::memcpy(&bits, &shifted, sizeof bits);
    bits = (bits + 1023) << 52U;
    double power = 0;
    std::memcpy(&power, &bits, sizeof power);
    return (1 + (r + r2 * (low + r4 * (middle + r4 * high)))) * power;
}

/// Every row visits every node. That is more comparisons than a walk, but they are on vectors of bytes, with no branch.
template <int Node>
AEROFUSE_INLINE std::int8_t leafBelow(const std::array<const std::int8_t*, splitsOfTree>& columns,
                                      const std::array<std::int8_t, splitsOfTree>& highest, Size row) {
    if constexpr (Node >= splitsOfTree) {
        return Node - splitsOfTree;
    } else {
        const std::int8_t first = leafBelow<2 * Node + 1>(columns, highest, row);
        const std::int8_t second = leafBelow<2 * Node + 2>(columns, highest, row);
        const auto above = static_cast<std::int8_t>(columns[Node][row] > highest[Node] ? -1 : 0);
        return static_cast<std::int8_t>(first ^ ((first ^ second) & above));
    }
}

} // namespace

AEROFUSE_EVERY_WIDTH void exponentials(const double* x, Size count, double scale, double limit, double* results) {
    AEROFUSE_INDEPENDENT_ROWS
    for (Size i = 0; i < count; ++i)
        results[i] = boundedExp(scale * x[i], limit);
}

AEROFUSE_EVERY_WIDTH void chordsKm(const Place* from, Size count, Place to, double* results) {
    for (Size i = 0; i < count; ++i)
        results[i] = chordKm(from[i], to);
}

AEROFUSE_EVERY_WIDTH void addMultiple(const double* x, Size count, double factor, double* sums) {
    AEROFUSE_INDEPENDENT_ROWS
    for (Size i = 0; i < count; ++i)
        sums[i] += factor * x[i];
}

AEROFUSE_EVERY_WIDTH void addRowProducts(const double* a, const double* b, Size rows, Size columns, double* sums) {
    for (Size column = 0; column < columns; ++column, a += rows, b += rows) {
        AEROFUSE_INDEPENDENT_ROWS
        for (Size i = 0; i < rows; ++i)
            sums[i] += a[i] * b[i];
    }
}

AEROFUSE_EVERY_WIDTH void inverseRoots(const double* x, Size count, double scale, double* results) {
    for (Size i = 0; i < count; ++i)
        results[i] = 1 / std::sqrt(1 + scale * x[i]);
}

AEROFUSE_EVERY_WIDTH void addSoftmax(const double* logits, Size stride, const double* shrinkage, Size rows, int members,
                                     double* sums) {
    constexpr double largestLogit = 200;
    std::vector<double> odds(rows * members, 1);
    double* const total = &odds[rows * (members - 1)];
    for (int member = 0; member + 1 < members; ++member, logits += stride) {
        double* const own = &odds[rows * member];
        AEROFUSE_INDEPENDENT_ROWS
        for (Size i = 0; i < rows; ++i) {
            own[i] = boundedExp(shrinkage[i] * logits[i], largestLogit);
            total[i] += own[i];
        }
    }
    for (Size i = 0; i < rows; ++i) {
        total[i] = 1 / total[i];
        sums[rows * (members - 1) + i] += total[i];
    }
    for (int member = 0; member + 1 < members; ++member)
        addRowProducts(&odds[rows * member], total, rows, 1, sums + rows * member);
}

AEROFUSE_EVERY_WIDTH double mixtureLogLikelihood(const double* densities, const double* tilts, Size stride, Size rows,
                                                 const double* weights, int members) {
    constexpr Size lanes = 8;
    constexpr Size block = 16 * lanes;
    LogProduct likelihood;
    for (Size first = 0; first < rows; first += block) {
        const Size count = std::min(block, rows - first);
        std::array<double, block> mixed{};
        std::array<double, block> present{};
        for (int member = 0; member < members; ++member) {
            const Size start = member * stride + first;
            for (Size i = 0; i < count; ++i) {
                present[i] += weights[member] * tilts[start + i];
                mixed[i] += weights[member] * tilts[start + i] * densities[start + i];
            }
        }
        for (Size i = 0; i < count; ++i)
            mixed[i] /= present[i];
        std::fill(mixed.begin() + count, mixed.end(), 1);
        std::array<double, lanes> products{1, 1, 1, 1, 1, 1, 1, 1};
        for (Size i = 0; i < count; i += lanes) {
            for (Size lane = 0; lane < lanes; ++lane)
                products[lane] *= mixed[i + lane];
        }
        double product = 1;
        for (const double each : products)
            product *= each;
        // No factor exceeds one, so a product of this size has not underflowed on its way.
        if (product > 1e-200) {
            likelihood.multiply(product);
        } else {
            for (Size i = 0; i < count; ++i)
                likelihood.multiply(mixed[i]);
        }
    }
    return likelihood.value();
}

AEROFUSE_EVERY_WIDTH void countEdgesBelow(const float* x, Size count, const float* edges, std::int8_t* results) {
    std::array<float, edgesOfFeature> own{};
    std::copy_n(edges, own.size(), own.begin());
    AEROFUSE_INDEPENDENT_ROWS
    for (Size i = 0; i < count; ++i) {
        int below = 0;
#ifndef _MSC_VER
#pragma GCC unroll 31
#endif
        for (const float edge : own)
            below += x[i] > edge ? 1 : 0;
        results[i] = static_cast<std::int8_t>(below);
    }
}

AEROFUSE_EVERY_WIDTH void leavesOfTree(const std::int8_t* const* columns, const std::int8_t* highest, Size rows,
                                       std::int8_t* leaves) {
    // Copies, which the stores of bytes cannot alias.
    std::array<const std::int8_t*, splitsOfTree> ownColumns{};
    std::array<std::int8_t, splitsOfTree> ownHighest{};
    std::copy_n(columns, splitsOfTree, ownColumns.begin());
    std::copy_n(highest, splitsOfTree, ownHighest.begin());
    AEROFUSE_INDEPENDENT_ROWS
    for (Size row = 0; row < rows; ++row)
        leaves[row] = leafBelow<0>(ownColumns, ownHighest, row);
}

#ifdef AEROFUSE_WIDTH
const Width width{exponentials,         chordsKm,        addMultiple, addRowProducts, inverseRoots, addSoftmax,
                  mixtureLogLikelihood, countEdgesBelow, leavesOfTree};

} // namespace AEROFUSE_WIDTH
#endif
} // namespace aerofuse::kernels
