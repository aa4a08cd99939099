#include "stored_models.h"

#include "algorithms/io/raster/gdal_projection.h"
#include "core/base/numbers.h"
#include "core/base/text.h"
#include "core/models/registry.h"
#include "core/prediction/row_prediction.h"

#include <QDir>

#include <array>

namespace aerofuse::test {
namespace {

constexpr int harmsToValues = 14;

double harmedNumber(double number, int harm) {
    const std::array<double, harmsToValues> harmed{missing, infinity, -1,    0,          0.5,        1e300,   -1e300,
                                                   1e-300,  1e90,     1e-90, 2147483647, number + 1, -number, 1e6};
    return harmed.at(harm % harmsToValues);
}

std::string harmedText(const std::string& words, int harm) {
    const std::array<std::string, harmsToValues> harmed{"",          words + "x", "value",      "cmaq",     "log",
                                                        "exact",     "svc",       "vna",        "auto",     "chain",
                                                        "spacetime", "ensemble",  "downscaler", "no-source"};
    return harmed.at(harm % harmsToValues);
}

void harmArray(Array& array, int harm, int element) {
    std::visit(
        [&](auto& values) {
            constexpr bool numeric = std::is_same_v<decltype(values), std::vector<double>&>;
            const auto change = [&](auto& value, int how) {
                if constexpr (numeric)
                    value = harmedNumber(value, how);
                else
                    value = harmedText(value, how);
            };
            if (values.empty())
                values.resize(1);
            else if (harm < harmsToValues)
                return change(values[element % values.size()], harm);
            else if (harm == harmsToValues)
                return std::fill(values.begin(), values.end(), values.front());
            else if (harm == harmsToValues + 1)
                return std::reverse(values.begin(), values.end());
            else
                values.resize(std::array{std::size_t{0}, values.size() - 1, 2 * values.size(), values.size()}.at(
                    harm - harmsToValues - 2));
            array.dimensions = {{"harmed", values.size()}};
        },
        array.values);
}

/// Counts `entry` down to the one that it harms. The last two harms change an entry's type, and remove it.
std::string harmWithin(Tree& tree, int& entry, int harm, int element) {
    const bool retypes = harm == kindsOfHarm - 2;
    const bool removes = harm == kindsOfHarm - 1;
    for (auto& [key, value] : tree.attributes) {
        if (entry-- != 0)
            continue;
        std::string name = key;
        const double* number = std::get_if<double>(&value);
        if (removes)
            tree.attributes.erase(name);
        else if ((number != nullptr) != retypes)
            value = harmedNumber(number != nullptr ? *number : 1, harm);
        else
            value = harmedText(number != nullptr ? "" : std::get<std::string>(value), harm);
        return name;
    }
    for (auto& [key, array] : tree.arrays) {
        if (entry-- != 0)
            continue;
        std::string name = key;
        const std::size_t size = std::visit([](const auto& values) { return values.size(); }, array.values);
        if (removes)
            tree.arrays.erase(name);
        else if (retypes && array.values.index() == 0)
            array.values = std::vector<std::string>(size, "x");
        else if (retypes)
            array.values = std::vector<double>(size, 1);
        else
            harmArray(array, harm, element);
        return name;
    }
    for (auto& [key, child] : tree.children) {
        std::string name = key;
        if (entry-- == 0) {
            if (removes)
                tree.children.erase(name);
            else
                child = Tree(std::next(tree.children.begin(), harm % sizeOf(tree.children))->second);
            return name;
        }
        if (const std::string inner = harmWithin(child, entry, harm, element); !inner.empty())
            return text(name, '/', inner);
    }
    return {};
}

} // namespace

QStringList storedModelFiles() {
    QStringList paths;
    for (const QFileInfo& file :
         QDir(AEROFUSE_SOURCE_DIR "/tests/models").entryInfoList({"*.nc"}, QDir::Files, QDir::Name))
        paths.append(file.filePath());
    return paths;
}

ModelPtr modelOf(const Tree& tree) {
    return loadModel(tree, [](const std::string& crs) { return projectionFrom(crs); });
}

int countEntries(const Tree& tree) {
    int count = sizeOf(tree.attributes) + sizeOf(tree.arrays);
    for (const auto& [name, child] : tree.children)
        count += 1 + countEntries(child);
    return count;
}

std::string harmEntry(Tree& tree, int entry, int harm, int element) {
    return text(harmWithin(tree, entry, harm, element), " by harm ", harm, " at ", element);
}

bool survivesUse(const Tree& tree) {
    try {
        const Task task(1);
        const ModelPtr model = modelOf(tree);
        Table rows = model->training()->select({0, model->training()->rowCount() - 1});
        rows.sites.front().position.lon += 0.01;
        const auto summarize = [](int /*row*/, const Mixture& mixture) { mixture.quantile(0.9); };
        predictRows(*model->forecaster({}, task), rows, summarize, task);
        for (const Effect& effect : model->effects(task))
            predictRows(*effect.field, rows, summarize, task);
        storeModel(*model);
        return true;
    } catch (const std::runtime_error&) {
        return false;
    }
}

} // namespace aerofuse::test
