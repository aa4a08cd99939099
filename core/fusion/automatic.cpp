#include "core/fusion/automatic.h"

#include "core/base/text.h"
#include "core/families/ensemble/mixed_model.h"
#include "core/families/shared/design.h"
#include "core/fusion/sample.h"
#include "core/fusion/selection.h"
#include "core/fusion/verdict.h"

#include <algorithm>
#include <climits>

namespace aerofuse {
namespace automatic {
namespace {

class AutoRecipe final : public Recipe {
public:
    explicit AutoRecipe(AutoOptions options) : options_(std::move(options)) {
        if (options_.terms.name.empty())
            options_.terms.name = "auto";
    }

    std::string kind() const override { return "auto"; }
    const Terms& terms() const override { return options_.terms; }
    std::optional<int> seed() const override { return options_.sampling.seed; }
    const AutoOptions& options() const { return options_; }

    ModelPtr fit(const TablePtr& rows, FitPurpose purpose, const Task& task) const override {
        return fitAndAssess(rows, purpose, ValidationOptions().level, task).model;
    }
    AutoFit fitAndAssess(const TablePtr& rows, FitPurpose purpose, double level, const Task& task) const;

private:
    AutoOptions options_;
};

struct Choice {
    std::vector<ModelPtr> members;
    std::vector<double> weights;
    std::vector<std::string> verdict;
};

class AutoModel final : public ensemble::MixedModel {
public:
    AutoModel(const AutoOptions& options, TablePtr training, const Choice& choice)
        : MixedModel(std::make_shared<AutoRecipe>(options), std::move(training), choice.members), options_(options),
          choice_(choice) {}

    const Posterior& posterior() const override { return noPosterior_; }
    std::vector<std::string> verdict() const override { return choice_.verdict; }
    std::vector<WeightsOfMembers> weightsOfMembers() const override { return {{std::nullopt, choice_.weights}}; }

    void storeOwn(Tree& tree) const override {
        storeTransformChoice(tree, options_.transform);
        tree.attributes["fold_count"] = static_cast<double>(options_.folds);
        options_.sampling.store(tree);
        tree.setNumbers("weights", "member_index", choice_.weights);
        tree.setTexts("verdict", "sentence", choice_.verdict);
    }

private:
    ensemble::MemberWeights weights(const Task& /*task*/) const override {
        return ensemble::constantWeights(choice_.weights);
    }

    AutoOptions options_;
    Choice choice_;
    Posterior noPosterior_;
};

std::string choiceSentence(const std::vector<Contestant>& chosen, std::size_t contestants) {
    std::string sentence =
        text("Of ", counted(contestants, "candidate"), ", it chose ", chosen.size() > 1 ? "a mixture of " : "");
    for (const Contestant& each : chosen) {
        sentence += &each == &chosen.front() ? "" : &each == &chosen.back() ? " and " : ", ";
        sentence += each.candidate.description;
        sentence += chosen.size() > 1 ? text(" (", std::lround(100 * each.weight), "%)") : "";
    }
    return sentence + ".";
}

AutoFit AutoRecipe::fitAndAssess(const TablePtr& rows, FitPurpose purpose, double level, const Task& task) const {
    checkTerms(terms(), *rows);
    const bool direct = purpose == FitPurpose::direct;
    terms().networks.namesIn(*rows);
    if (direct)
        checkPredictorsVary(*rows, terms());
    const Sample sample(rows, terms());
    const bool sampled = sample.rows != rows;
    std::vector<Contestant> chosen = holdContest(candidatesFor(options_, *rows), sample.rows, FitPurpose::fold,
                                                 options_.sampling.seed, task.part(direct ? 0.1 : 0.7));
    const std::size_t contestants = chosen.size();
    std::stable_sort(chosen.begin(), chosen.end(), [](auto& a, auto& b) { return a.weight > b.weight; });
    chosen.erase(std::find_if(chosen.begin(), chosen.end(), [](auto& each) { return each.weight == 0; }), chosen.end());
    Choice choice{{}, {}, {choiceSentence(chosen, contestants)}};
    for (const Contestant& each : chosen) {
        choice.members.push_back(each.model);
        choice.weights.push_back(each.weight);
    }

    Assessment assessment;
    if (direct) {
        task.info("Repeating that choice in folds of sites, to measure its accuracy.");
        assessment = assess(std::make_shared<AutoModel>(options_, sample.rows, choice), options_, distinctDays(*rows),
                            level, task.part(0.8));
        choice.verdict.insert(choice.verdict.end(), assessment.sentences.begin(), assessment.sentences.end());
    }
    if (assessment.validation && sampled) {
        for (Day& day : assessment.validation->rows.day)
            day = sample.trueDays.at(day);
    }
    for (int i = 0; i < sizeOf(chosen); ++i) {
        // A direct fit is repeated aloud, so that the log says what it did with the rows.
        if (direct || sampled || chosen[i].candidate.shortChains)
            choice.members[i] = chosen[i].candidate.recipe->fit(rows, FitPurpose::fold,
                                                                task.part((direct ? 0.1 : 0.3) / sizeOf(chosen)));
    }
    for (const std::string& sentence : choice.verdict)
        task.info(sentence);
    if (direct && !assessment.validation)
        task.warning(choice.verdict.back());
    return {std::make_shared<AutoModel>(options_, rows, choice), std::move(assessment.validation)};
}

} // namespace
} // namespace automatic

RecipePtr autoRecipe(AutoOptions options) {
    return std::make_shared<automatic::AutoRecipe>(std::move(options));
}

RecipePtr usualAuto(const RecipeRequest& request, const Task& /*task*/) {
    return autoRecipe({request.terms, request.transform, request.sampling});
}

AutoFit fitAuto(AutoOptions options, const TablePtr& rows, double level, const Task& task) {
    return automatic::AutoRecipe(std::move(options)).fitAndAssess(rows, FitPurpose::direct, level, task);
}

ModelPtr loadAuto(const Tree& options, StoredParts parts) {
    const std::vector<double>& weights = options.numbers("weights", parts.members.size());
    if (weights.empty() || !std::all_of(weights.begin(), weights.end(), [](double w) { return w > 0 && w <= 1; }))
        throwDamaged("weights");
    for (const ModelPtr& member : parts.members) {
        for (const std::string& name : member->terms().predictors()) {
            if (!containsName(parts.terms.predictors(), name))
                throwDamaged("sources");
        }
    }
    const AutoOptions loaded{parts.terms, loadTransformChoice(options), SamplingOptions::load(options),
                             options.integer("fold_count", 0, INT_MAX)};
    return std::make_shared<automatic::AutoModel>(
        loaded, parts.training, automatic::Choice{std::move(parts.members), weights, options.texts("verdict")});
}

} // namespace aerofuse
