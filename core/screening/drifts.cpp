#include "core/screening/checks.h"
#include "core/screening/robust.h"

#include <algorithm>

namespace aerofuse {
namespace {

constexpr int shortestStretch = 5;
constexpr int shortestDrift = 8;
/// This many readings before a drift show the normal level of its site.
constexpr int soundHistory = 10;
/// Nothing in the air is this steady, so a neighbour that shares the offset is faulty too.
constexpr double mechanicalSteadiness = 25;

/// Positions in a site's list of usable readings.
struct Stretch {
    int first = 0;
    int end = 0;

    int length() const { return end - first; }
};

std::vector<double> partOf(const std::vector<double>& values, Stretch stretch) {
    return {values.begin() + stretch.first, values.begin() + stretch.end};
}

/// Tukey's resistant line, through the medians of the outer thirds.
struct ResistantLine {
    double intercept = 0;
    double slope = 0;
    double scatter = 0;

    ResistantLine(const std::vector<double>& times, const std::vector<double>& values, Stretch stretch) {
        const int third = (stretch.length() + 2) / 3;
        const Stretch early{stretch.first, stretch.first + third};
        const Stretch late{stretch.end - third, stretch.end};
        const double span = medianOf(partOf(times, late)) - medianOf(partOf(times, early));
        std::vector<double> rest = values;
        for (int round = 0; round < 2; ++round) {
            slope += (medianOf(partOf(rest, late)) - medianOf(partOf(rest, early))) / span;
            for (int k = stretch.first; k < stretch.end; ++k)
                rest[k] = values[k] - slope * times[k];
        }
        intercept = medianOf(partOf(rest, stretch));
        // A few readings can lie near a line by chance.
        scatter =
            scatterAbout(intercept, partOf(rest, stretch)) * std::sqrt(stretch.length() / (stretch.length() - 3.0));
    }

    double at(double time) const { return intercept + slope * time; }
};

/// A site's distances from its neighbours on one scale, and a sound site's scatter on it.
struct Distances {
    std::vector<double> values;
    double noise = 0;
};

/// Judges one site's departures from its neighbours in one direction, which is made the positive one.
class Departures {
public:
    Departures(const SiteSeries& series, const Expectations& expectations, const std::vector<int>& readings, int sign)
        : series_(series), expectations_(expectations), readings_(readings),
          sign_(sign), differences_{{}, expectations.noise(series.site[readings.front()])},
          ratios_{{}, expectations.regionalScatter(series.site[readings.front()])} {
        const ReadingScale& scale = expectations.scale();
        const double least = scale.typical / 50;
        for (const int i : readings) {
            const double regional = expectations.regional(i);
            times_.push_back(series.day[i] - series.day[readings.front()]);
            levels_.push_back(sign * series.value[i]);
            differences_.values.push_back(sign * (series.value[i] - regional));
            // A failing gain takes readings down to where the stabilized scale is no longer logarithmic.
            ratios_.values.push_back(sign > 0 || scale.additive
                                         ? sign * expectations.departure(i)
                                         : std::log(std::max(regional, least) / std::max(series.value[i], least)));
        }
        if (sign < 0 && !scale.additive)
            ratios_.noise *= 1.2;
    }

    void flag(Faults& faults) const {
        for (const Stretch stretch : candidates()) {
            // A drift that began after a sound history is not stretched back over it.
            if (faults[readings_[stretch.end - 1]] == Fault::drift && stretch.length() > soundHistory &&
                faults[readings_[stretch.first + soundHistory]] == Fault::none)
                continue;
            if (!judge(stretch, differences_, ratios_, faults) && !expectations_.scale().additive &&
                !isAtDetectionLimit(stretch))
                judge(stretch, ratios_, differences_, faults);
        }
    }

private:
    /// The maximal stretches of a cumulative sum (Page, 1954) whose steps are bounded, so that no spike makes one.
    /// A slow drift may stay within the noise for long, so the whole record and its second half are tried too.
    std::vector<Stretch> candidates() const {
        const std::vector<double>& ratios = ratios_.values;
        const int count = sizeOf(ratios);
        const double base = std::max(0.0, quantileOf(ratios, 0.1));
        std::vector<Stretch> found;
        Stretch open;
        double sum = 0;
        double peak = 0;
        for (int k = 0; k <= count; ++k) {
            if (k < count)
                sum += std::clamp((ratios[k] - base) / ratios_.noise - 2, -2.0, 1.0);
            if (sum > peak) {
                peak = sum;
                open.end = k + 1;
            }
            if (sum > 0 && sum > peak - 12 && k < count)
                continue;
            if (open.length() >= shortestStretch && peak >= 3)
                found.push_back(open);
            open = {k + 1, k + 1};
            sum = peak = 0;
        }
        if (medianOf(partOf(ratios, {count - std::max(3, count / 8), count})) > 1.5 * ratios_.noise) {
            if (count / 2 >= shortestDrift)
                found.push_back({count / 2, count});
            found.push_back({0, count});
        }
        return found;
    }

    /// Readings that rest on a floor have no ratio to speak of.
    bool isAtDetectionLimit(Stretch stretch) const {
        std::vector<double> values;
        for (int k = stretch.first; k < stretch.end; ++k)
            values.push_back(std::max(0.0, series_.value[readings_[k]]));
        return quantileOf(values, 0) == quantileOf(values, 0.3);
    }

    /// How many times its scatter an offset must be. Real episodes are ragged, and stay below it. A short stretch may
    /// look steady by chance, the more so in a long record.
    double steadinessNeeded(Stretch stretch, bool couldBeSeasonal) const {
        return (couldBeSeasonal ? 7 : 4.25) + 25.0 / stretch.length() +
               1.25 * std::log(static_cast<double>(readings_.size()) / stretch.length());
    }

    /// The site's readings around a stretch, which say what is normal for it.
    std::vector<double> surroundings(const std::vector<double>& values, Stretch stretch) const {
        const int reach = std::max(60, stretch.length());
        std::vector<double> around = partOf(values, {std::max(0, stretch.first - reach), stretch.first});
        around.insert(around.end(), values.begin() + stretch.end,
                      values.begin() + std::min(sizeOf(values), stretch.end + reach));
        return around;
    }

    /// The stretch may be steady in `distances`. It must also stand out in `others`, since a site that is always a
    /// multiple of its neighbours differs by more when they are high.
    bool judge(Stretch stretch, const Distances& distances, const Distances& others, Faults& faults) const {
        const ResistantLine line(times_, distances.values, stretch);
        const double atStart = line.at(times_[stretch.first]);
        const double atEnd = line.at(times_[stretch.end - 1]);
        const double scatter = std::max(line.scatter, distances.noise);
        const std::vector<double> around = surroundings(distances.values, stretch);
        const double normal = around.size() >= 4 ? medianOf(around) : std::min(atStart, 0.0);
        // A site that moves towards its neighbours is not going wrong.
        if (std::max(atStart, atEnd) < std::max(3 * scatter, -1.5 * normal))
            return false;
        const bool grows =
            atEnd - atStart > std::max(3 * scatter, (atEnd - normal) / 3) && stretch.length() >= shortestDrift;

        Stretch whole = stretch;
        Stretch worst = stretch;
        double offset = (atStart + atEnd) / 2 - normal;
        if (grows) {
            // The drift began where its line leaves the site's normal level.
            const double origin = stretch.first >= soundHistory ? normal : std::min(normal, 0.0);
            while (whole.first > 0 && line.at(times_[whole.first - 1]) > origin)
                --whole.first;
            offset = atEnd - std::max(origin, line.at(times_[whole.first]));
            worst.first = stretch.end - stretch.length() / 3;
        } else if (around.size() < 4) {
            return false;
        }
        const Stretch start{whole.first, whole.first + std::max(3, whole.length() / 6)};
        const auto change = [&](const std::vector<double>& each) {
            const std::vector<double> outside = surroundings(each, whole);
            return medianOf(numbersIn(partOf(each, worst))) -
                   medianOf(numbersIn(outside.size() >= 4 ? outside : partOf(each, start)));
        };
        const bool isRatio = &distances == &ratios_;
        // The seasons move temperatures and ratios smoothly, but do not make the tenfold step of a decimal point.
        const bool couldBeSeasonal = expectations_.scale().additive || (isRatio && (grows || offset < std::log(7)));
        // A faulty monitor goes on tracking its neighbours about as well as before. A smoky valley stops doing so.
        const double before = sizeOf(around) >= soundHistory ? scatterAbout(normal, around) : 0;
        const double raggedness = std::clamp(line.scatter / (1.75 * std::max(distances.noise, before)), 1.0, 1.5);
        if (offset < steadinessNeeded(stretch, couldBeSeasonal) * raggedness * scatter ||
            change(others.values) < 2 * others.noise)
            return false;
        // An inversion can hold a valley at a few times its neighbours for weeks.
        if (isRatio && offset < std::log(grows ? 2 : 4))
            return false;
        // Where only the neighbours have moved, the site is a hill above the haze or a desert beside a city.
        const double move = change(differences_.values);
        if (!expectations_.scale().additive && change(levels_) < move / 3)
            return false;
        if (isCorroborated(change, move, offset < mechanicalSteadiness * scatter))
            return false;
        std::for_each(readings_.begin() + whole.first, readings_.begin() + whole.end, [&](int i) {
            if (faults[i] == Fault::none)
                faults[i] = grows ? Fault::drift : Fault::offset;
        });
        return true;
    }

    /// Whether a source, or one of the four nearest neighbours, makes much of the same move.
    template <class Change>
    bool isCorroborated(const Change& change, double move, bool askNeighbours) const {
        std::vector<double> excess(readings_.size());
        for (int rank = 0; askNeighbours && rank < 4; ++rank) {
            for (int k = 0; k < sizeOf(readings_); ++k) {
                const Neighbours& around = series_.neighbours[readings_[k]];
                const int other = around.readings[rank];
                excess[k] = rank < around.count && expectations_.isWitness(other)
                                ? sign_ * (series_.value[other] - expectations_.regional(readings_[k]))
                                : missing;
            }
            if (change(excess) > move / 2)
                return true;
        }
        for (const std::vector<double>& source : series_.sources) {
            for (int k = 0; k < sizeOf(readings_); ++k) {
                std::vector<double> around;
                for (const int other : series_.neighbours[readings_[k]])
                    around.push_back(source[other]);
                excess[k] = sign_ * (source[readings_[k]] - medianOf(numbersIn(around)));
            }
            if (change(excess) > move / 2)
                return true;
        }
        return false;
    }

    const SiteSeries& series_;
    const Expectations& expectations_;
    const std::vector<int>& readings_;
    int sign_;
    std::vector<double> times_;
    std::vector<double> levels_;
    Distances differences_; ///< In the readings' unit, where a drifting zero is steady.
    Distances ratios_;      ///< Logarithmic, where a drifting gain is steady.
};

} // namespace

void flagDrifts(const SiteSeries& series, const Expectations& expectations, Faults& faults) {
    for (int site = 0; site < series.siteCount(); ++site) {
        std::vector<int> readings;
        for (int i = series.start[site]; i < series.start[site + 1]; ++i) {
            // With one neighbour there is no telling which of the two has moved.
            if (expectations.isWitness(i) && expectations.witnessCount(i) >= 2)
                readings.push_back(i);
        }
        if (sizeOf(readings) < shortestDrift)
            continue;
        for (const int sign : {1, -1})
            Departures(series, expectations, readings, sign).flag(faults);
    }
}

} // namespace aerofuse
