#include "core/validation/folds.h"

#include "core/base/errors.h"
#include "core/base/numbers.h"
#include "core/base/text.h"
#include "core/validation/clusters.h"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <array>
#include <climits>
#include <numeric>

namespace aerofuse {
namespace {

constexpr std::array<const char*, 5> schemeNames{"site", "random", "cluster", "buffer", "time"};

/// Numbers the distinct keys from 0, in ascending order.
template <class Key>
std::vector<int> numbered(const std::vector<Key>& keys) {
    std::vector<Key> distinct = keys;
    std::sort(distinct.begin(), distinct.end());
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    std::vector<int> numbers;
    numbers.reserve(keys.size());
    for (const Key& key : keys)
        numbers.push_back(static_cast<int>(std::lower_bound(distinct.begin(), distinct.end(), key) - distinct.begin()));
    return numbers;
}

int countOfNumbered(const std::vector<int>& numbers) {
    return *std::max_element(numbers.begin(), numbers.end()) + 1;
}

/// For each site, its group of sites that are linked by a shared place or name.
std::vector<int> siteGroups(const Table& table) {
    const DistinctPlaces distinct = distinctPlaces(table.sitePlaces());
    boost::disjoint_sets_with_storage<> linked(distinct.places.size());
    std::map<std::string, int> placeOfName;
    for (int site = 0; site < sizeOf(table.sites); ++site) {
        const int place = distinct.indexOf[site];
        linked.union_set(placeOfName.emplace(table.sites[site].name, place).first->second, place);
    }
    std::vector<int> groups;
    for (const int place : distinct.indexOf)
        groups.push_back(linked.find_set(place));
    return numbered(groups);
}

/// For each row, the smallest set of rows that the scheme holds out together; −1 for a set with no reference row.
std::vector<int> unitsOfRows(const Table& table, const std::vector<int>& groups, Scheme scheme,
                             const std::vector<int>& referenceRows) {
    std::vector<std::pair<Day, int>> keys;
    for (int row = 0; row < table.rowCount(); ++row) {
        const bool byDay = scheme == Scheme::random || scheme == Scheme::time;
        keys.emplace_back(byDay ? table.day[row] : 0, scheme == Scheme::time ? 0 : groups[table.site[row]]);
    }
    std::vector<int> units = numbered(keys);
    std::vector<int> renumbered(countOfNumbered(units), -1);
    for (const int row : referenceRows)
        renumbered[units[row]] = 0;
    int next = 0;
    for (int& unit : renumbered)
        unit = unit < 0 ? -1 : next++;
    for (int& unit : units)
        unit = renumbered[unit];
    return units;
}

std::vector<int> foldsOfBlocks(const std::vector<Place>& places, double sideKm, int count, Random& random) {
    std::vector<std::array<double, 3>> corners;
    corners.reserve(places.size());
    for (const Place& place : places)
        corners.push_back({std::floor(place.x / sideKm), std::floor(place.y / sideKm), std::floor(place.z / sideKm)});
    std::vector<int> folds = numbered(corners);
    std::vector<int> dealt(countOfNumbered(folds));
    for (int block = 0; block < sizeOf(dealt); ++block)
        dealt[block] = block % count;
    random.shuffle(dealt);
    for (int& fold : folds)
        fold = dealt[fold];
    return folds;
}

std::vector<int> foldsOfUnits(const Table& table, const std::vector<int>& unitOfRow, const FoldOptions& options) {
    const int units = countOfNumbered(unitOfRow);
    const int count = options.count == 0 ? units : std::min(options.count, units);
    Random random(options.seed);
    if (options.scheme == Scheme::cluster && (count < units || options.blockKm > 0)) {
        std::vector<Place> places(units);
        const std::vector<Place> sitePlaces = table.sitePlaces();
        for (int row = 0; row < table.rowCount(); ++row) {
            if (unitOfRow[row] >= 0)
                places[unitOfRow[row]] = sitePlaces[table.site[row]];
        }
        return options.blockKm > 0 ? foldsOfBlocks(places, options.blockKm, count, random)
                                   : numbered(kMeansClusters(places, count, random));
    }
    std::vector<int> folds(units);
    for (int unit = 0; unit < units; ++unit)
        folds[unit] = static_cast<int>(std::int64_t{unit} * count / units);
    if (options.scheme != Scheme::time && count < units)
        random.shuffle(folds);
    return folds;
}

} // namespace

std::string schemeName(Scheme scheme) {
    return schemeNames.at(static_cast<std::size_t>(scheme));
}

Scheme schemeNamed(const std::string& name) {
    const auto index = std::find(schemeNames.begin(), schemeNames.end(), name) - schemeNames.begin();
    if (index == sizeOf(schemeNames))
        throw InputError(text("There is no scheme '", name, "'. Choose from ",
                              quotedList({schemeNames.begin(), schemeNames.end()}), "."));
    return static_cast<Scheme>(index);
}

void checkFoldCount(int count) {
    if (count == 1 || count < 0)
        throw InputError(text("FOLDS=", count, " leaves nothing to train on. Use 2 or more, or 0 to leave one out."));
}

void FoldOptions::store(Tree& tree) const {
    tree.attributes["fold_scheme"] = schemeName(scheme);
    tree.attributes["fold_count"] = static_cast<double>(count);
    tree.attributes["fold_buffer_metres"] = bufferMetres;
    tree.attributes["fold_seed"] = static_cast<double>(seed);
    tree.attributes["fold_field"] = field;
}

FoldOptions FoldOptions::load(const Tree& tree) {
    return {schemeNamed(tree.words("fold_scheme")), tree.integer("fold_count", 0, INT_MAX),
            tree.number("fold_buffer_metres"), tree.integer("fold_seed", 0, INT_MAX), tree.words("fold_field")};
}

Folds::Folds(const Table& table, const FoldOptions& options, const Networks& networks)
    : siteOf_(table.site), isReference_(table.site.size(), false) {
    const std::vector<int> referenceRows = networks.referenceRows(table);
    for (const int row : referenceRows)
        isReference_[row] = true;
    if (!options.field.empty()) {
        readField(table.column(options.field), table.rowCount());
        return;
    }
    checkFoldCount(options.count);
    if (options.scheme == Scheme::buffer && !(options.bufferMetres > 0))
        throw InputError("SCHEME=buffer needs BUFFER, the distance in metres within which no monitor may train.");

    const std::vector<int> units = unitsOfRows(table, siteGroups(table), options.scheme, referenceRows);
    if (countOfNumbered(units) < 2)
        throw InputError(text("Too few ", options.scheme == Scheme::time ? "days" : "sites", " for SCHEME=",
                              schemeName(options.scheme), ": it needs at least two. Choose another scheme."));
    const std::vector<int> folds = foldsOfUnits(table, units, options);
    for (const int unit : units)
        foldOf_.push_back(unit < 0 ? -1 : folds[unit]);
    for (int fold = 0, total = countOfNumbered(folds); fold < total; ++fold)
        labels_.push_back(std::to_string(fold + 1));
    if (options.scheme == Scheme::buffer)
        excludeNeighbours(table, options.bufferMetres / 1000);
}

void Folds::readField(const Column& column, int rowCount) {
    std::vector<int> labelled;
    std::vector<std::pair<double, std::string>> keys;
    for (int row = 0; row < rowCount; ++row) {
        if (auto key = column.sortKey(row); !key.second.empty()) {
            labelled.push_back(row);
            keys.push_back(std::move(key));
        }
    }
    const std::vector<int> folds = numbered(keys);
    if (folds.empty() || (countOfNumbered(folds) == 1 && sizeOf(labelled) == rowCount))
        throw InputError(text("FOLD_FIELD '", column.name, "' is the same in every row, so it makes no folds. ",
                              "Give each fold its own value; rows left empty always train."));
    labels_.resize(countOfNumbered(folds));
    foldOf_.assign(rowCount, -1);
    for (int i = 0; i < sizeOf(labelled); ++i) {
        foldOf_[labelled[i]] = folds[i];
        labels_[folds[i]] = keys[i].second;
    }
}

void Folds::excludeNeighbours(const Table& table, double bufferKm) {
    const std::vector<Place> places = table.sitePlaces();
    std::vector<int> foldOfSite(places.size());
    for (int row = 0; row < table.rowCount(); ++row)
        foldOfSite[table.site[row]] = foldOf_[row];
    tooNear_.assign(count(), std::vector<bool>(places.size(), false));
    for (int heldOut = 0; heldOut < sizeOf(places); ++heldOut) {
        for (int other = 0; other < sizeOf(places) && foldOfSite[heldOut] >= 0; ++other) {
            if (groundKm(places[heldOut], places[other]) <= bufferKm)
                tooNear_[foldOfSite[heldOut]][other] = true;
        }
    }
}

Folds::Split Folds::split(int fold) const {
    std::vector<int> rows(foldOf_.size());
    std::iota(rows.begin(), rows.end(), 0);
    return split(fold, rows);
}

Folds::Split Folds::split(int fold, const std::vector<int>& rowOf) const {
    Split parts;
    for (int row = 0; row < sizeOf(rowOf); ++row) {
        const bool inFold = foldOf_[rowOf[row]] == fold;
        if (inFold && isReference_[rowOf[row]])
            parts.heldOut.push_back(row);
        else if (!inFold && (tooNear_.empty() || !tooNear_[fold][siteOf_[rowOf[row]]]))
            parts.training.push_back(row);
    }
    return parts;
}

} // namespace aerofuse
