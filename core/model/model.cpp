#include "core/model/model.h"

#include "core/base/text.h"
#include "core/model/error_field.h"

namespace aerofuse {

std::vector<std::string> Terms::predictors() const {
    std::vector<std::string> all = sources;
    all.insert(all.end(), covariates.begin(), covariates.end());
    return all;
}

std::unique_ptr<ErrorField> Model::errorField(int /*seed*/, int /*draws*/, const Task& /*task*/) const {
    return nullptr;
}

std::unique_ptr<Forecaster> Model::forFold(const Table& rows, const Task& task) const {
    return recipe()->fit(std::make_shared<Table>(rows), FitPurpose::fold, task)->forecaster({}, task.part(0));
}

bool Model::hasDailyField() const {
    const std::vector<ModelPtr> parts = members();
    return parts.empty() || std::any_of(parts.begin(), parts.end(), [](auto& part) { return part->hasDailyField(); });
}

std::vector<const Table*> trainingTablesOf(const std::vector<ModelPtr>& models) {
    std::vector<const Table*> tables;
    tables.reserve(models.size());
    for (const ModelPtr& model : models)
        tables.push_back(model->training().get());
    return tables;
}

Networks networksOf(const std::vector<ModelPtr>& models) {
    for (const ModelPtr& model : models) {
        if (!model->terms().networks.field.empty())
            return model->terms().networks;
    }
    return {};
}

std::vector<std::string> labelsOf(const std::vector<ModelPtr>& models) {
    std::vector<std::string> names;
    names.reserve(models.size());
    for (const ModelPtr& model : models)
        names.push_back(model->terms().name);
    return madeUnique(names);
}

} // namespace aerofuse
