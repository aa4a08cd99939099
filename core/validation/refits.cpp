#include "core/validation/refits.h"

#include "core/base/text.h"

#include <array>

namespace aerofuse {
namespace {

template <class Prediction>
auto storedFigures(Prediction& p) {
    return std::array{&p.observed,      &p.summary.mean, &p.summary.sd,   &p.summary.lower,
                      &p.summary.upper, &p.crps,         &p.coveringLevel};
}

} // namespace

Tree Refits::store() const {
    Tree tree;
    for (int m = 0; m < sizeOf(validation.models); ++m) {
        std::vector<double> rows;
        std::vector<double> folds;
        std::vector<double> figures;
        for (const HeldOutPrediction& prediction : validation.models[m].predictions) {
            if (prediction.fold < 0)
                continue;
            rows.push_back(prediction.row);
            folds.push_back(prediction.fold);
            for (const double* figure : storedFigures(prediction))
                figures.push_back(*figure);
        }
        Tree& own = tree.children[text("model_", m)];
        own.attributes["unconverged"] = static_cast<double>(unconverged[m]);
        own.setNumbers("row", "prediction", std::move(rows));
        own.setNumbers("fold", "prediction", std::move(folds));
        own.setNumbers("figures", "figure", std::move(figures));
    }
    return tree;
}

void Refits::add(const Tree& stored) {
    const int foldCount = sizeOf(validation.foldLabels);
    for (int m = 0; m < sizeOf(validation.models); ++m) {
        std::vector<HeldOutPrediction>& predictions = validation.models[m].predictions;
        const Tree& own = stored.child(text("model_", m));
        const std::vector<int> rows = own.integers("row", 0, sizeOf(predictions) - 1);
        const std::vector<int> folds = own.integers("fold", 0, foldCount - 1);
        if (folds.size() != rows.size())
            throwDamaged("fold");
        auto next = own.numbers("figures", rows.size() * storedFigures(predictions.front()).size()).begin();
        for (std::size_t i = 0; i < rows.size(); ++i) {
            HeldOutPrediction& prediction = predictions[rows[i]];
            prediction.row = rows[i];
            prediction.fold = folds[i];
            for (double* figure : storedFigures(prediction))
                *figure = *next++;
        }
        unconverged[m] += own.integer("unconverged", 0, foldCount);
    }
}

} // namespace aerofuse
