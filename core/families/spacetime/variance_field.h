#pragma once

#include "core/families/spacetime/likelihood.h"

namespace aerofuse::spacetime {

/// How the size of the errors differs by level, by region, and from day to day within a region. Each factor is learned
/// from the reference monitors' innovations, by whatever pooling predicts those of a left-out station best, and stays
/// at 1 unless that clearly helps.
class VarianceField {
public:
    /// One whose factors are all 1.
    VarianceField() = default;
    VarianceField(const Observations& rows, const Innovations& innovations, const Task& task);

    /// What is left of the innovations outside episodes once the factors are taken out, in order of day.
    std::vector<Day> leftDays;
    std::vector<double> leftErrors;

    /// Matrices have a row per place and a column per day.
    struct Factors {
        Matrix usual;     ///< Of the level and the region. It multiplies all of the variance.
        Matrix local;     ///< Of the region on that day. It multiplies the daily part.
        Matrix ofEpisode; ///< A variance to add.
    };
    Factors at(const std::vector<Place>& places, const std::vector<Day>& days, const Matrix& means) const;

private:
    /// A mean of squared errors over the nearest stations and nearby days, drawn towards 1 by a prior.
    struct Pooling {
        int stations = 0; ///< Zero leaves the factor at 1.
        double priorRows = 1;
        double decay = 0; ///< The weight of the next day.
    };
    /// Each has a row per day with readings, or one for all, and a column per station.
    struct Tallies {
        Matrix rows;
        Matrix squares;
    };
    struct Error {
        int day; ///< Among `days_`.
        int station;
        double square;
        double level;
    };

    double ofLevel(double mean) const;
    void fitLevel(std::vector<Error>& errors);
    Tallies talliesOf(const std::vector<Error>& errors, bool byDay, double decay) const;
    /// Chooses a pooling, divides the errors by its factors, and returns its tallies.
    Tallies fitPooling(std::vector<Error>& errors, bool byDay, Pooling& chosen, const Task& task) const;

    std::vector<Place> stations_;
    std::vector<Day> days_;
    double levelSlope_ = 0;
    double levelCentre_ = 0;
    Pooling regional_;
    Tallies ofRegions_;
    Pooling local_;
    Tallies ofDays_;
    Tallies ofEpisodes_; ///< Empty without any.
    double ceiling_ = infinity;
};

} // namespace aerofuse::spacetime
