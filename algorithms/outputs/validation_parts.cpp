#include "algorithms/outputs/validation_parts.h"

#include "algorithms/framework/qgis_compat.h"
#include "algorithms/inputs/part_parameters.h"
#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/io/model_file/model_file.h"

#include <QCryptographicHash>
#include <QFile>

#include <algorithm>
#include <climits>
#include <set>

namespace aerofuse {
namespace {

/// Of all that decides a held-out prediction.
std::string signatureOf(const Run& run, const FoldOptions& folds, const ValidationOptions& options) {
    QCryptographicHash hash(QCryptographicHash::Sha256);
    for (const QString& path : run.files("MODELS")) {
        if (QFile file(path); !file.open(QIODevice::ReadOnly) || !hash.addData(&file))
            throw FileError(text("Cannot read '", path.toStdString(), "' again. Check that it is still there."));
    }
    hash.addData(
        QByteArray::fromStdString(text(schemeName(folds.scheme), " ", folds.count, " ", exactText(folds.bufferMetres),
                                       " ", folds.seed, " ", exactText(options.level), " ", folds.field)));
    return hash.result().toHex().toStdString();
}

FoldShare addPartFile(const QString& path, const std::string& signature, Refits& refits) {
    try {
        const Tree part = readTreeFile(path);
        if (part.words("signature") != signature)
            throw FileError("it comes from other MODELS, folds, SEED or LEVEL");
        refits.add(part);
        const int count = part.integer("parts", 1, INT_MAX);
        return {part.integer("part", 1, count) - 1, count};
    } catch (const FileError& error) {
        throw InputError(text("'", path.toStdString(), "' in PART_FILES cannot be used: ", error.what(),
                              ". Give the OUTPUT_PART of runs with the same settings as this one."));
    }
}

} // namespace

void declareValidationParts(Algorithm& algorithm) {
    constexpr int traits = Algorithm::optional | Algorithm::advanced;
    algorithm.declare(new QgsProcessingParameterString("PART", "Only this part of the folds"),
                      "For a job that is split, as part,parts: 3,10 refits folds 3, 13, 23 and so on, and scores "
                      "nothing. It needs OUTPUT_PART.",
                      traits);
    algorithm.declare(new QgsProcessingParameterMultipleLayers("PART_FILES", "Finished parts", compat::files),
                      "The OUTPUT_PART of every part. Nothing is refitted, and the outputs are those of one run.",
                      traits);
    algorithm.declare(new QgsProcessingParameterFileDestination("OUTPUT_PART", "Part of a validation", "NetCDF (*.nc)",
                                                                QVariant(), true, false),
                      "With PART: its results, for PART_FILES.", traits);
}

std::optional<FoldShare> readFoldShare(const Run& run) {
    if (int{run.has("PART")} + int{run.has("PART_FILES")} + int{run.has("TEST_INPUT")} > 1)
        throw InputError("PART, PART_FILES and TEST_INPUT exclude each other. Give only one of them.");
    if (run.has("PART") != run.has("OUTPUT_PART"))
        throw InputError("PART and OUTPUT_PART go together. Give both, or neither.");
    const std::vector<int> numbers = readWholeNumbers(run, "PART", "part,parts");
    if (numbers.empty())
        return std::nullopt;
    if (numbers[0] < 1 || numbers[0] > numbers[1])
        throw InputError(text("PART is '", run.words("PART"), "'. Count the parts from 1, as in 1,10 to 10,10."));
    if (run.has("OUTPUT_SCORES") || run.has("OUTPUT_REPORT"))
        throw InputError("A PART has no scores. Ask for OUTPUT_SCORES and OUTPUT_REPORT in the run with PART_FILES.");
    return FoldShare{numbers[0] - 1, numbers[1]};
}

Validation validatePart(Run& run, const std::vector<ModelPtr>& models, const FoldOptions& folds,
                        const ValidationOptions& options, FoldShare share) {
    const QString path = run.stageFile("OUTPUT_PART");
    const std::string signature = signatureOf(run, folds, options);
    Refits refits = refitFolds(models, folds, options, share, run.task());
    Tree tree = refits.store();
    tree.attributes = {{"signature", signature}, {"part", share.index + 1.0}, {"parts", 1.0 * share.count}};
    writeTreeFile(tree, path, run.task());
    for (ValidatedModel& model : refits.validation.models) {
        auto& all = model.predictions;
        all.erase(std::remove_if(all.begin(), all.end(), [](auto& each) { return std::isnan(each.summary.mean); }),
                  all.end());
    }
    return std::move(refits.validation);
}

Validation joinParts(Run& run, const std::vector<ModelPtr>& models, const FoldOptions& folds,
                     const ValidationOptions& options, const Task& task) {
    const std::string signature = signatureOf(run, folds, options);
    const QStringList paths = run.files("PART_FILES");
    Refits refits = refitFolds(models, folds, options, std::nullopt, task);
    std::set<int> seen;
    for (const QString& path : paths) {
        run.outputs().protectInput(path);
        const FoldShare share = addPartFile(path, signature, refits);
        if (share.count != paths.size() || !seen.insert(share.index).second)
            throw InputError(text("'", path.toStdString(), "' is part ", share.index + 1, " of ", share.count,
                                  ", and PART_FILES has ", counted(paths.size(), "file"), ". Give every part, once."));
        task.advance(1.0 / static_cast<double>(paths.size()));
    }
    return completeValidation(std::move(refits), task);
}

} // namespace aerofuse
