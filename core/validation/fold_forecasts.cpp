#include "core/validation/fold_forecasts.h"

#include "core/base/errors.h"
#include "core/base/lists.h"
#include "core/base/text.h"
#include "core/model/convergence.h"
#include "core/prediction/row_prediction.h"
#include "core/validation/error_by_distance.h"

#include <set>

namespace aerofuse {

std::string failureOf(const std::function<void()>& work) {
    try {
        work();
        return {};
    } catch (const InputError& error) {
        return error.what();
    } catch (const NumericalError& error) {
        return error.what();
    }
}

FoldForecasts::FoldForecasts(TablePtr all, Networks networks, Folds folds, int count, std::vector<int> scored,
                             RowChoice screen, Learning learning)
    : all_(std::move(all)), networks_(std::move(networks)), folds_(std::move(folds)), scored_(std::move(scored)),
      rows_(sizeOf(scored_) == all_->rowCount() ? all_ : std::make_shared<Table>(all_->select(scored_))),
      screen_(std::move(screen)), learning_(learning), parts_(count) {
    for (int fold = 0; fold < count; ++fold)
        parts_[fold].heldOut = folds_.split(fold, scored_).heldOut;
}

TablePtr FoldForecasts::trainingOf(int fold) {
    constexpr int mostKept = 10;
    Part& part = parts_[fold];
    const std::lock_guard lock(part.screening);
    if (TablePtr training = part.inUse.lock())
        return training;
    std::vector<int> rows = folds_.split(fold).training;
    if (screen_ && !rows.empty())
        rows = listOf(screen_(all_->select(rows)), [&](int sound) { return rows[sound]; });
    const std::set<Day> days(rows_->day.begin(), rows_->day.end());
    rows.erase(std::remove_if(rows.begin(), rows.end(), [&](int row) { return days.count(all_->day[row]) == 0; }),
               rows.end());
    TablePtr training = std::make_shared<Table>(all_->select(rows));
    part.inUse = training;
    part.kept = count() <= mostKept ? training : nullptr;
    return training;
}

FoldForecasts::Forecasts FoldForecasts::forecast(const Member& member, int fold, const Task& task) {
    Forecasts result;
    const std::vector<int>& heldOut = parts_[fold].heldOut;
    if (heldOut.empty())
        return result;
    std::once_flag sized;
    const auto take = [&](int row, const Mixture& mixture) {
        std::call_once(sized, [&] {
            result.width = static_cast<int>(mixture.end() - mixture.begin());
            result.components.resize(heldOut.size() * result.width);
        });
        std::copy(mixture.begin(), mixture.end(), &result.components[static_cast<std::size_t>(row) * result.width]);
    };
    const std::string failure = failureOf([&] {
        const TablePtr training = trainingOf(fold);
        if (training->rowCount() == 0)
            throw InputError("No row is left.");
        const TablePtr given = member.withoutSensors
                                   ? std::make_shared<Table>(training->select(networks_.referenceRows(*training)))
                                   : training;
        std::unique_ptr<Forecaster> forecaster;
        if (learning_ == Learning::quick) {
            forecaster = member.model->forFold(*given, task);
        } else {
            const ModelPtr refitted = member.model->recipe()->fit(given, FitPurpose::fold, task);
            result.converged = hasConverged(*refitted, task);
            forecaster = refitted->forecaster({}, task);
        }
        predictRows(*forecaster, rows_->select(heldOut), take, task);
    });
    return failure.empty() ? result : Forecasts{0, {}, failure};
}

void FoldForecasts::predict(const MembersOfFold& membersOf, int end, const Task& task) {
    struct Job {
        Member member;
        int fold;
        Forecasts* result;
    };
    std::vector<Job> jobs;
    for (int fold = 0; fold < end; ++fold) {
        for (const Member& member : membersOf(fold)) {
            if (const auto [entry, added] = forecasts_.try_emplace({member.model, fold}); added)
                jobs.push_back({member, fold, &entry->second});
        }
    }
    task.forEach(sizeOf(jobs), [&](int index) {
        *jobs[index].result = forecast(jobs[index].member, jobs[index].fold, task.part(0).quiet());
        task.advance(1.0 / sizeOf(jobs));
    });
    task.advance(jobs.empty() ? 1 : 0);
}

std::vector<double> FoldForecasts::meansOf(const ModelPtr& model) const {
    std::vector<double> means(scored_.size(), missing);
    for (int fold = 0; fold < count(); ++fold) {
        const auto found = forecasts_.find({model, fold});
        for (int i = 0; found != forecasts_.end() && i < sizeOf(parts_[fold].heldOut); ++i)
            means[parts_[fold].heldOut[i]] = found->second.of(i).moments().mean;
    }
    return means;
}

ValidatedModel FoldForecasts::validate(const std::string& label, const MembersOfFold& membersOf, double level,
                                       const Task& task) {
    predict(membersOf, count(), task);
    ValidatedModel result{label, std::vector<HeldOutPrediction>(scored_.size())};
    task.forEach(count(), [&](int fold) {
        const std::vector<Member> members = membersOf(fold);
        const auto forecastsOf = [&](const Member& each) -> const Forecasts& {
            return forecasts_.at({each.model, fold});
        };
        if (std::all_of(members.begin(), members.end(), [&](auto& each) { return !forecastsOf(each).failure.empty(); }))
            throw InputError(text("Without fold ", folds_.label(fold), ", '", label,
                                  "' cannot predict; hold out less, ", "with more FOLDS. ",
                                  forecastsOf(members.front()).failure));
        std::vector<Component> mixed;
        for (int i = 0; i < sizeOf(parts_[fold].heldOut); ++i) {
            mixed.clear();
            double total = 0;
            for (const Member& member : members) {
                for (const Component& part : forecastsOf(member).of(i))
                    total += mixed.emplace_back(part).weight *= member.weight;
            }
            for (Component& part : mixed)
                part.weight /= total > 0 ? total : 1;
            const int row = parts_[fold].heldOut[i];
            result.predictions[row] =
                heldOutPrediction(row, fold, rows_->value[row], {mixed.data(), sizeOf(mixed)}, level);
            task.checkCancelled();
        }
    });
    dropUnpredicted(result, task);
    return result;
}

Validation FoldForecasts::validationOf(const std::string& label, const MembersOfFold& membersOf, double level,
                                       const Task& task) {
    Validation validation{{level, {}}, *rows_, {}, {validate(label, membersOf, level, task)}};
    for (int fold = 0; fold < count(); ++fold) {
        validation.foldLabels.push_back(folds_.label(fold));
        for (const Member& member : membersOf(fold))
            validation.unconvergedFits += forecasts_.at({member.model, fold}).converged ? 0 : 1;
    }
    validation.heldOutKm = heldOutDistancesKm(*all_, folds_, *rows_, scored_);
    warnOfUnconvergedFolds(label, validation.unconvergedFits, count(), task);
    return validation;
}

} // namespace aerofuse
