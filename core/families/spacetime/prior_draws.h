#pragma once

#include "core/data/date.h"
#include "core/families/spacetime/covariance.h"
#include "core/stats/keyed_normals.h"

#include <optional>

namespace aerofuse::spacetime {

/// Draws of the model's processes before any data, as fixed functions of the seed, the place and the day. A spatial
/// process is a sum of random waves (Rahimi and Recht, 2007). Each block of draws has waves of its own, so that the
/// error of having only so many averages out.
class PriorDraws {
public:
    static constexpr int drawsPerBlock = 32;

    /// Makes at least `draws`, in whole blocks.
    PriorDraws(const Covariance& covariance, int seed, int draws);

    const KeyedNormals& normals() const { return normals_; }
    Draws siteEffect(int effect, const std::vector<Place>& places) const;

    /// What changes by day, at some places. Quickest with ascending days.
    class Daily {
    public:
        Daily(const PriorDraws& prior, const std::vector<Place>& places);
        Draws field(Day day);
        /// A column per day effect.
        Draws dayEffects(Day day);

    private:
        /// Unit AR(1) series. They restart well before each of some fixed days, so no day needs all earlier ones.
        struct Series {
            std::uint64_t key;
            double persistence;
            Draws values;
            std::optional<Day> today{};

            const Draws& on(Day day, const KeyedNormals& normals);
        };

        const PriorDraws& prior_;
        std::vector<Eigen::MatrixXf> waves_; ///< By block.
        Series field_;
        std::vector<Series> dayEffects_;
    };

private:
    struct Waves {
        Eigen::MatrixX3d frequencies;
        Eigen::ArrayXf amplitudes;

        /// A column per place: the cosines, then the sines.
        Eigen::MatrixXf at(const std::vector<Place>& places) const;
    };
    std::vector<Waves> wavesOf(const Kernel& kernel, Random random) const;

    const Covariance& covariance_;
    KeyedNormals normals_;
    std::vector<Waves> field_;
    std::vector<std::vector<Waves>> siteEffects_;
};

} // namespace aerofuse::spacetime
