#include "core/families/spacetime/variance_field.h"

#include "core/stats/log_product.h"

#include <algorithm>
#include <array>

namespace aerofuse::spacetime {
namespace {

constexpr int mostPooled = 24;
constexpr int pooledInEpisodes = 6;
/// A factor must raise the log likelihood of left-out errors by this much, which chance seldom does.
constexpr double clearGain = 3;

/// The stations nearest to a place, with weights that fall to zero at the first one left out, so that maps have no
/// seams.
class NearestStations {
public:
    NearestStations(const std::vector<Place>& stations, const Place& place, int except = -1) {
        for (int station = 0; station < sizeOf(stations); ++station) {
            if (station != except)
                nearest_.emplace_back(chordKm(place, stations[station]), station);
        }
        const auto end = nearest_.begin() + std::min(mostPooled + 1, sizeOf(nearest_));
        std::partial_sort(nearest_.begin(), end, nearest_.end());
        nearest_ = {nearest_.begin(), end};
    }

    /// The weighted sum of the nearest `count` stations' columns, on the rows from `first` on.
    Vector pool(const Matrix& byStation, int count, Eigen::Index first, Eigen::Index rows) const {
        Vector sum = Vector::Zero(rows);
        if (nearest_.empty())
            return sum;
        constexpr double metre = 1e-3;
        const double reach = (count < sizeOf(nearest_) ? nearest_[count].first : 1.5 * nearest_.back().first) + metre;
        for (int i = 0; i < std::min(count, sizeOf(nearest_)); ++i)
            sum +=
                square(1 - square(nearest_[i].first / reach)) * byStation.col(nearest_[i].second).segment(first, rows);
        return sum;
    }

private:
    std::vector<std::pair<double, int>> nearest_;
};

/// The log likelihood of errors with these variances under Student's t with 7 degrees of freedom.
class Score {
public:
    void add(double squaredError, double variance) {
        variances_.multiply(variance);
        tails_.multiply(1 + squaredError / (5 * variance));
    }
    double value() const { return -0.5 * variances_.value() - 4 * tails_.value(); }

private:
    LogProduct variances_;
    LogProduct tails_;
};

/// One wild reading should not widen its neighbours' intervals without bound.
double capped(double squaredError) {
    return std::min(squaredError, 25.0);
}

} // namespace

VarianceField::VarianceField(const Observations& rows, const Innovations& innovations, const Task& task)
    : ceiling_(rows.episodes.ceiling) {
    std::vector<int> indexOf;
    for (const Station& station : rows.stations) {
        indexOf.push_back(sizeOf(stations_));
        if (station.network == 0)
            stations_.push_back(station.place);
    }
    std::vector<Error> errors;
    std::vector<Error> raw; // Their squares are in the units of the model, and zero outside episodes.
    bool anyEpisode = false;
    for (int row = 0; row < rows.count(); ++row) {
        if (rows.networkOf(row) > 0)
            continue;
        if (days_.empty() || days_.back() != rows.day[row])
            days_.push_back(rows.day[row]);
        const double error = innovations.standardized[row] * std::exp(innovations.logSd[row]);
        const bool inEpisode = rows.episodes.holds[row];
        Error own{sizeOf(days_) - 1, indexOf[rows.station[row]], inEpisode ? square(error) : 0,
                  rows.columns(rows.columns.rows() - 1, row) - error};
        raw.push_back(own);
        anyEpisode = anyEpisode || inEpisode;
        own.square = square(innovations.standardized[row]);
        if (!inEpisode)
            errors.push_back(own);
    }
    if (anyEpisode) {
        ofEpisodes_ = {Matrix::Zero(sizeOf(days_), sizeOf(stations_)), Matrix::Zero(sizeOf(days_), sizeOf(stations_))};
        for (const Error& error : raw) {
            ofEpisodes_.rows(error.day, error.station) += 1;
            ofEpisodes_.squares(error.day, error.station) += error.square;
        }
    }
    // The factors are relative to the errors' overall size, which ErrorShape learns.
    double meanSquare = 1;
    for (const Error& error : errors)
        meanSquare += capped(error.square);
    meanSquare /= sizeOf(errors) + 1;
    for (Error& error : errors)
        error.square /= meanSquare;
    fitLevel(errors);
    ofRegions_ = fitPooling(errors, false, regional_, task);
    ofDays_ = fitPooling(errors, true, local_, task);
    for (const Error& error : errors) {
        leftDays.push_back(days_[error.day]);
        leftErrors.push_back(std::sqrt(error.square * meanSquare));
    }
}

double VarianceField::ofLevel(double mean) const {
    constexpr double farthestSds = 3;
    return levelSlope_ == 0 ? 1 : std::exp(levelSlope_ * std::clamp(mean - levelCentre_, -farthestSds, farthestSds));
}

void VarianceField::fitLevel(std::vector<Error>& errors) {
    for (const Error& error : errors)
        levelCentre_ += error.level / sizeOf(errors);
    const auto scoreAt = [&](double slope) {
        levelSlope_ = slope;
        Score score;
        for (const Error& error : errors)
            score.add(error.square, ofLevel(error.level));
        return score.value();
    };
    // The score is nearly a parabola in the slope.
    constexpr double step = 0.3;
    const double flat = scoreAt(0);
    const double rising = scoreAt(step);
    const double falling = scoreAt(-step);
    const double curvature = 2 * flat - rising - falling;
    const double best = curvature > 0 ? std::clamp(step * (rising - falling) / (2 * curvature), -1.0, 1.0) : 0;
    levelSlope_ = scoreAt(best) > flat + clearGain ? best : 0;
    for (Error& error : errors)
        error.square /= ofLevel(error.level);
}

VarianceField::Tallies VarianceField::talliesOf(const std::vector<Error>& errors, bool byDay, double decay) const {
    const int count = byDay ? sizeOf(days_) : 1;
    Tallies tallies{Matrix::Zero(count, sizeOf(stations_)), Matrix::Zero(count, sizeOf(stations_))};
    for (const Error& error : errors) {
        tallies.rows(byDay ? error.day : 0, error.station) += 1;
        tallies.squares(byDay ? error.day : 0, error.station) += capped(error.square);
    }
    if (decay == 0)
        return tallies;
    std::vector<double> kept(count, 0);
    for (int day = 1; day < count; ++day)
        kept[day] = std::max(std::pow(decay, days_[day] - days_[day - 1]), 1e-6);
    for (Matrix* byStation : {&tallies.rows, &tallies.squares}) {
        for (int station = 0; station < sizeOf(stations_); ++station) {
            const Vector own = byStation->col(station);
            double carried = 0;
            // The small constant keeps a long silence from ending in subnormal numbers.
            for (int day = 1; day < count; ++day)
                (*byStation)(day, station) += carried = kept[day] * (carried + own[day - 1]) + 1e-30;
            carried = 0;
            for (int day = count - 1; day > 0; --day)
                (*byStation)(day - 1, station) += carried = kept[day] * (carried + own[day]) + 1e-30;
        }
    }
    return tallies;
}

VarianceField::Tallies VarianceField::fitPooling(std::vector<Error>& errors, bool byDay, Pooling& chosen,
                                                 const Task& task) const {
    std::vector<std::vector<Error*>> ofStation(stations_.size());
    Score unpooled;
    for (Error& error : errors) {
        ofStation[error.station].push_back(&error);
        unpooled.add(error.square, 1);
    }
    std::vector<NearestStations> others;
    others.reserve(stations_.size());
    for (int station = 0; station < sizeOf(stations_); ++station) {
        task.checkCancelled();
        others.emplace_back(stations_, stations_[station], station);
    }
    const auto forEachLeftOut = [&](const Tallies& tallies, int count, const auto& use) {
        for (int station = 0; station < sizeOf(stations_); ++station) {
            task.checkCancelled();
            const Vector rows = others[station].pool(tallies.rows, count, 0, tallies.rows.rows());
            const Vector squares = others[station].pool(tallies.squares, count, 0, tallies.rows.rows());
            for (Error* error : ofStation[station])
                use(*error, rows[byDay ? error->day : 0], squares[byDay ? error->day : 0]);
        }
    };

    // A station's errors resemble each other, so its many rows count for less than that many.
    const double typicalRows = byDay ? 1 : std::max(1.0, sizeOf(errors) / (20.0 * sizeOf(stations_)));
    const std::array<double, 3> priors{1.5 * typicalRows, 6 * typicalRows, 24 * typicalRows};
    double bestScore = unpooled.value() + clearGain;
    Tallies best;
    for (const double decay : byDay ? std::vector<double>{0, 0.6, 0.92} : std::vector<double>{0}) {
        const Tallies tallies = talliesOf(errors, byDay, decay);
        for (const int count : {8, mostPooled}) {
            std::array<Score, 3> scores;
            forEachLeftOut(tallies, count, [&](const Error& error, double rows, double squares) {
                for (std::size_t p = 0; p < priors.size(); ++p)
                    scores[p].add(error.square, (priors[p] + squares) / (priors[p] + rows));
            });
            for (std::size_t p = 0; p < priors.size(); ++p) {
                if (scores[p].value() > bestScore) {
                    bestScore = scores[p].value();
                    chosen = {count, priors[p], decay};
                    best = tallies;
                }
            }
        }
    }
    if (chosen.stations > 0) {
        forEachLeftOut(best, chosen.stations, [&](Error& error, double rows, double squares) {
            error.square /= (chosen.priorRows + squares) / (chosen.priorRows + rows);
        });
    }
    return best;
}

VarianceField::Factors VarianceField::at(const std::vector<Place>& places, const std::vector<Day>& days,
                                         const Matrix& means) const {
    const Matrix ones = Matrix::Ones(means.rows(), means.cols());
    Factors factors{ones, ones, 0 * ones};
    if (days_.empty() || days.empty())
        return factors;
    // Each day takes the tallies of the nearest day with readings, faded by the gap.
    std::vector<int> nearest;
    std::vector<double> kept;
    for (const Day day : days) {
        auto found = std::lower_bound(days_.begin(), days_.end(), day);
        if (found == days_.end() || (found != days_.begin() && day - found[-1] < *found - day))
            --found;
        nearest.push_back(static_cast<int>(found - days_.begin()));
        kept.push_back(std::pow(local_.decay, std::abs(day - *found)));
    }
    const int first = nearest.front();
    const int span = nearest.back() - first + 1;
    const bool withEpisodes = ofEpisodes_.rows.size() > 0 && !ofEpisodes_.squares.middleRows(first, span).isZero(0);
    for (int place = 0; place < sizeOf(places); ++place) {
        for (int day = 0; day < sizeOf(days); ++day) {
            // Above the ordinary levels the model extrapolates, whether or not a monitor shows its error there.
            constexpr double shareOfExcess = 0.35;
            factors.usual(place, day) = ofLevel(means(place, day));
            factors.ofEpisode(place, day) = square(shareOfExcess * std::max(means(place, day) - ceiling_, 0.0));
        }
        if (regional_.stations == 0 && local_.stations == 0 && !withEpisodes)
            continue;
        const NearestStations around(stations_, places[place]);
        if (regional_.stations > 0) {
            factors.usual.row(place) *=
                (regional_.priorRows + around.pool(ofRegions_.squares, regional_.stations, 0, 1)[0]) /
                (regional_.priorRows + around.pool(ofRegions_.rows, regional_.stations, 0, 1)[0]);
        }
        if (local_.stations > 0) {
            const Vector rows = around.pool(ofDays_.rows, local_.stations, first, span);
            const Vector squares = around.pool(ofDays_.squares, local_.stations, first, span);
            for (int day = 0; day < sizeOf(days); ++day) {
                factors.local(place, day) = (local_.priorRows + kept[day] * squares[nearest[day] - first]) /
                                            (local_.priorRows + kept[day] * rows[nearest[day] - first]);
            }
        }
        if (withEpisodes) {
            // The innovations ignore the episode's other rows, which the map does use, so they overstate its error.
            constexpr double shareLeft = 0.5;
            constexpr double priorRows = 0.1;
            const Vector rows = around.pool(ofEpisodes_.rows, pooledInEpisodes, first, span);
            const Vector squares = around.pool(ofEpisodes_.squares, pooledInEpisodes, first, span);
            for (int day = 0; day < sizeOf(days); ++day) {
                if (const int own = nearest[day] - first; days_[nearest[day]] == days[day])
                    factors.ofEpisode(place, day) += shareLeft * squares[own] / (priorRows + rows[own]);
            }
        }
    }
    return factors;
}

} // namespace aerofuse::spacetime
