#include "core/io/model_file/groups.h"

#include "core/base/errors.h"
#include "core/base/lists.h"
#include "core/base/memory.h"
#include "core/base/text.h"
#include "core/io/gdal/gdal_support.h"

#include <gdal_priv.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace aerofuse {
namespace {

using StoredNumbers = std::vector<double>;
using StoredTexts = std::vector<std::string>;
using GroupDimensions = std::map<std::string, std::shared_ptr<GDALDimension>>;

bool survivesAsInt32(double number) {
    return number == std::trunc(number) && std::abs(number) <= INT_MAX && !(number == 0 && std::signbit(number));
}

GDALExtendedDataType storedNumberType(bool integer) {
    return GDALExtendedDataType::Create(integer ? GDT_Int32 : GDT_Float64);
}

/// An array cut into slabs that follow each other in memory, so that a large one can be cancelled.
struct Slabs {
    Slabs(const std::vector<Dimension>& dimensions, bool numeric) : shape(dimensions.size()) {
        std::size_t room = numeric ? 1 << 19 : 1 << 11; // GDAL moves texts one by one.
        for (std::size_t axis = dimensions.size(); axis-- > 0;) {
            sizes.insert(sizes.begin(), dimensions[axis].size);
            size *= static_cast<double>(sizes.front());
            shape[axis] = std::clamp<std::size_t>(sizes.front(), 1, room);
            room /= shape[axis];
        }
    }

    /// `transfer` takes a slab's start and count, as GDAL's Read and Write do, and the index of its first value.
    template <class Transfer>
    bool forEach(const Task& task, const Transfer& transfer) const {
        std::vector<GUInt64> start(sizes.size());
        std::vector<std::size_t> count(sizes.size());
        for (std::size_t first = 0, length = 1; static_cast<double>(first) < size; first += std::exchange(length, 1)) {
            for (std::size_t axis = sizes.size(), rest = first; axis-- > 0; rest /= sizes[axis]) {
                start[axis] = rest % sizes[axis];
                count[axis] = std::min<std::size_t>(shape[axis], sizes[axis] - start[axis]);
                length *= count[axis];
            }
            task.checkCancelled();
            if (!transfer(start.data(), count.data(), first))
                return false;
        }
        return true;
    }

    std::vector<std::size_t> sizes;
    std::vector<std::size_t> shape;
    double size = 1; ///< Not an integer, which a foreign file's dimensions could overflow.
};

/// What a file's arrays may still take in memory.
struct ReadingBudget {
    double mostBytes;
    const Task& task;
    double bytes = 0;
};

bool writeAttribute(GDALGroup& group, const std::string& name, const std::variant<double, std::string>& value) {
    if (const double* number = std::get_if<double>(&value)) {
        const auto attribute = group.CreateAttribute(name, {}, storedNumberType(survivesAsInt32(*number)));
        return attribute && attribute->Write(*number);
    }
    const auto attribute = group.CreateAttribute(name, {}, GDALExtendedDataType::CreateString());
    return attribute && attribute->Write(std::get<std::string>(value).c_str());
}

bool writeArray(GDALGroup& group, GroupDimensions& known, const std::string& name, const Array& array,
                const Task& task) {
    const Slabs whole(array.dimensions, std::holds_alternative<StoredNumbers>(array.values));
    if (std::visit([](const auto& values) { return static_cast<double>(values.size()); }, array.values) != whole.size)
        throw std::logic_error("The array '" + name + "' does not fill its dimensions.");
    std::vector<std::shared_ptr<GDALDimension>> dimensions;
    for (const Dimension& dimension : array.dimensions) {
        std::shared_ptr<GDALDimension>& stored = known[dimension.name];
        if (!stored)
            stored = group.CreateDimension(dimension.name, "", "", dimension.size);
        if (!stored)
            return false;
        if (stored->GetSize() != dimension.size)
            throw std::logic_error("The dimension '" + dimension.name + "' has two sizes.");
        dimensions.push_back(stored);
    }
    const auto write = [&](const std::shared_ptr<GDALMDArray>& stored, const GDALExtendedDataType& type,
                           const auto* values) {
        return stored && whole.forEach(task, [&](const GUInt64* start, const std::size_t* count, std::size_t first) {
            return stored->Write(start, count, nullptr, nullptr, type, values + first);
        });
    };

    if (const auto* numbers = std::get_if<StoredNumbers>(&array.values)) {
        const bool arvizIndex =
            (name == "chain" || name == "draw") && std::all_of(numbers->begin(), numbers->end(), survivesAsInt32);
        constexpr double fewestPackedValues = 512; // The index of the chunks takes as much room as these.
        std::string chunk;
        for (const std::size_t side : whole.shape)
            chunk += text(chunk.empty() ? "BLOCKSIZE=" : ",", side);
        const std::array<const char*, 5> filters{"COMPRESS=DEFLATE", "ZLEVEL=1", "CHECKSUM=YES", chunk.c_str(),
                                                 nullptr};
        const auto stored = group.CreateMDArray(name, dimensions, storedNumberType(arvizIndex),
                                                whole.size < fewestPackedValues ? nullptr : filters.data());
        return write(stored, storedNumberType(/*integer=*/false), numbers->data());
    }
    const std::vector<const char*> texts =
        listOf(std::get<StoredTexts>(array.values), [](const std::string& entry) { return entry.c_str(); });
    const auto textType = GDALExtendedDataType::CreateString();
    return write(group.CreateMDArray(name, dimensions, textType), textType, texts.data());
}

Array readArray(const GDALMDArray& stored, ReadingBudget& budget) {
    Array array;
    for (const auto& dimension : stored.GetDimensions())
        array.dimensions.push_back({dimension->GetName(), static_cast<std::size_t>(dimension->GetSize())});
    const bool numeric = stored.GetDataType().GetClass() == GEDTC_NUMERIC;
    const Slabs whole(array.dimensions, numeric);
    budget.bytes += whole.size * static_cast<double>(numeric ? sizeof(double) : sizeof(std::string));
    if (!(budget.bytes <= budget.mostBytes))
        throw FileError("its array '" + stored.GetName() + "' is larger than a model's can be");
    // The model copies what it takes from the tree.
    requireMemory(2 * budget.bytes, "it", "Use a machine with more, or fit the model again with fewer DRAWS");

    const auto size = static_cast<std::size_t>(whole.size);
    const auto read = [&](const GDALExtendedDataType& type, auto* values) {
        return whole.forEach(budget.task, [&](const GUInt64* start, const std::size_t* count, std::size_t first) {
            return stored.Read(start, count, nullptr, nullptr, type, values + first);
        });
    };
    bool complete = false;
    if (numeric) {
        complete = read(storedNumberType(/*integer=*/false), array.values.emplace<StoredNumbers>(size).data());
    } else if (stored.GetDataType().GetClass() == GEDTC_STRING) {
        std::vector<char*> entries(size);
        complete = read(GDALExtendedDataType::CreateString(), entries.data());
        array.values = listOf(entries, takeGdalText);
    }
    if (!complete)
        throwDamaged(stored.GetName());
    return array;
}

Tree readGroup(const GDALGroup& group, ReadingBudget& budget, int depth) {
    constexpr int mostGroupDepth = 32;
    if (depth > mostGroupDepth)
        throw FileError("its groups are nested more deeply than a model's can be");
    // GDAL otherwise hides entries that it takes for a map's metadata.
    const std::array<const char*, 2> everything{"SHOW_ALL=YES", nullptr};

    Tree tree;
    for (const auto& attribute : group.GetAttributes(everything.data())) {
        if (attribute->GetDataType().GetClass() == GEDTC_STRING) {
            const char* words = attribute->GetTotalElementsCount() > 0 ? attribute->ReadAsString() : nullptr;
            tree.attributes[attribute->GetName()] = std::string(words != nullptr ? words : "");
        } else if (attribute->GetTotalElementsCount() == 1) {
            tree.attributes[attribute->GetName()] = attribute->ReadAsDouble();
        }
    }
    for (const std::string& name : group.GetMDArrayNames(everything.data())) {
        const auto stored = group.OpenMDArray(name);
        if (!stored)
            throwDamaged(name);
        tree.arrays[name] = readArray(*stored, budget);
    }
    for (const std::string& name : group.GetGroupNames()) {
        const auto child = group.OpenGroup(name);
        if (!child)
            throwDamaged(name);
        tree.children[name] = readGroup(*child, budget, depth + 1);
    }
    return tree;
}

} // namespace

bool writeGroup(const Tree& tree, GDALGroup& group, const Task& task) {
    for (const auto& [name, value] : tree.attributes) {
        if (!writeAttribute(group, name, value))
            return false;
    }
    GroupDimensions dimensions;
    for (const auto& [name, array] : tree.arrays) {
        if (!writeArray(group, dimensions, name, array, task))
            return false;
    }
    for (const auto& [name, child] : tree.children) {
        const auto subgroup = group.CreateGroup(name);
        if (!subgroup || !writeGroup(child, *subgroup, task))
            return false;
    }
    return true;
}

Tree readGroups(const GDALGroup& root, double mostBytes, const Task& task) {
    ReadingBudget budget{mostBytes, task};
    return readGroup(root, budget, 0);
}

} // namespace aerofuse
