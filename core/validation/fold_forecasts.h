#pragma once

#include "core/validation/validation.h"

#include <map>
#include <mutex>

namespace aerofuse {

/// Picks the rows of a table that may train a model.
using RowChoice = std::function<std::vector<int>(const Table&)>;

/// Models' predictions of held-out rows, kept so that each model predicts a fold once, however many mixtures it is in.
class FoldForecasts {
public:
    enum class Learning {
        quick, ///< Models keep their hyperparameters, and are conditioned on each fold's training rows.
        refit  ///< Their recipes are fitted anew.
    };

    /// `folds` divides `all`. Only the rows `scored`, which ascend, are predicted, and only their days train.
    /// `screen`, unless empty, is applied anew to each fold's training rows. Only the first `count` folds are used.
    FoldForecasts(TablePtr all, Networks networks, Folds folds, int count, std::vector<int> scored, RowChoice screen,
                  Learning learning);

    int count() const { return sizeOf(parts_); }
    const Folds& folds() const { return folds_; }
    /// The scored rows, and their indices in the whole table.
    const TablePtr& rows() const { return rows_; }
    const std::vector<int>& scored() const { return scored_; }

    struct Member {
        ModelPtr model;
        double weight = 1;
        bool withoutSensors = false; ///< Whether it is conditioned on the reference network alone.
    };
    /// Gives the members of a fold's mixture.
    using MembersOfFold = std::function<std::vector<Member>(int fold)>;

    /// Makes these members' predictions of the folds before `end`, on all threads.
    void predict(const MembersOfFold& membersOf, int end, const Task& task);
    /// By scored row, the mean of a model that has predicted. NaN where it has not, or could not.
    std::vector<double> meansOf(const ModelPtr& model) const;
    /// Throws an InputError that names the fold where no member can be conditioned on it.
    ValidatedModel validate(const std::string& label, const MembersOfFold& membersOf, double level, const Task& task);
    /// The same as a validation of one model. It warns of the refits that did not converge.
    Validation validationOf(const std::string& label, const MembersOfFold& membersOf, double level, const Task& task);

private:
    struct Part {
        std::vector<int> heldOut; ///< Among the scored rows.
        std::mutex screening;
        TablePtr kept; ///< Its training rows, unless the folds are too many to keep them all.
        std::weak_ptr<const Table> inUse;
    };
    struct Forecasts {
        int width = 0;                     ///< The components of each row.
        std::vector<Component> components; ///< By held-out row.
        std::string failure;
        bool converged = true;

        Mixture of(int row) const { return {components.data() + static_cast<std::size_t>(row) * width, width}; }
    };

    TablePtr trainingOf(int fold);
    Forecasts forecast(const Member& member, int fold, const Task& task);

    TablePtr all_;
    Networks networks_;
    Folds folds_;
    std::vector<int> scored_;
    TablePtr rows_;
    RowChoice screen_;
    Learning learning_;
    std::vector<Part> parts_;
    std::map<std::pair<ModelPtr, int>, Forecasts> forecasts_;
};

/// Runs `work`, and returns why the data did not allow it, or else an empty string.
std::string failureOf(const std::function<void()>& work);

} // namespace aerofuse
