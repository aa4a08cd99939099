#include "algorithms/io/model_file_groups.h"

#include "core/base/errors.h"

#include <gdal_priv.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <stdexcept>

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

/// The whole of an array, in the form that GDAL's Read and Write take.
struct WholeArray {
    explicit WholeArray(const std::vector<Dimension>& dimensions) : start(dimensions.size()) {
        for (const Dimension& dimension : dimensions) {
            count.push_back(dimension.size);
            size *= static_cast<double>(dimension.size);
        }
    }

    std::vector<GUInt64> start;
    std::vector<std::size_t> count;
    double size = 1; ///< Not an integer, which a foreign file's dimensions could overflow.
};

bool writeAttribute(GDALGroup& group, const std::string& name, const std::variant<double, std::string>& value) {
    if (const double* number = std::get_if<double>(&value)) {
        const auto attribute = group.CreateAttribute(name, {}, storedNumberType(survivesAsInt32(*number)));
        return attribute && attribute->Write(*number);
    }
    const auto attribute = group.CreateAttribute(name, {}, GDALExtendedDataType::CreateString());
    return attribute && attribute->Write(std::get<std::string>(value).c_str());
}

bool writeArray(GDALGroup& group, GroupDimensions& known, const std::string& name, const Array& array) {
    const WholeArray whole(array.dimensions);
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
                           const void* values) {
        return stored && (whole.size == 0 ||
                          stored->Write(whole.start.data(), whole.count.data(), nullptr, nullptr, type, values));
    };

    if (const auto* numbers = std::get_if<StoredNumbers>(&array.values)) {
        const bool arvizIndex =
            (name == "chain" || name == "draw") && std::all_of(numbers->begin(), numbers->end(), survivesAsInt32);
        const std::array<const char*, 4> filters{"COMPRESS=DEFLATE", "ZLEVEL=1", "CHECKSUM=YES", nullptr};
        const auto stored = group.CreateMDArray(name, dimensions, storedNumberType(arvizIndex),
                                                dimensions.empty() ? nullptr : filters.data());
        return write(stored, storedNumberType(false), numbers->data());
    }
    std::vector<const char*> texts;
    for (const std::string& entry : std::get<StoredTexts>(array.values))
        texts.push_back(entry.c_str());
    const auto textType = GDALExtendedDataType::CreateString();
    return write(group.CreateMDArray(name, dimensions, textType), textType, texts.data());
}

Array readArray(const GDALMDArray& stored, double& bytesLeft) {
    Array array;
    for (const auto& dimension : stored.GetDimensions())
        array.dimensions.push_back({dimension->GetName(), static_cast<std::size_t>(dimension->GetSize())});
    const WholeArray whole(array.dimensions);
    const bool numeric = stored.GetDataType().GetClass() == GEDTC_NUMERIC;
    bytesLeft -= whole.size * static_cast<double>(numeric ? sizeof(double) : sizeof(std::string));
    if (!(bytesLeft >= 0))
        throw FileError("its array '" + stored.GetName() + "' is larger than a model's can be");

    const auto size = static_cast<std::size_t>(whole.size);
    const auto read = [&](const GDALExtendedDataType& type, void* values) {
        return size == 0 || stored.Read(whole.start.data(), whole.count.data(), nullptr, nullptr, type, values);
    };
    bool complete = false;
    if (numeric) {
        complete = read(storedNumberType(false), array.values.emplace<StoredNumbers>(size).data());
    } else if (stored.GetDataType().GetClass() == GEDTC_STRING) {
        std::vector<char*> entries(size);
        complete = read(GDALExtendedDataType::CreateString(), entries.data());
        StoredTexts& texts = array.values.emplace<StoredTexts>();
        for (char* entry : entries) {
            texts.emplace_back(entry != nullptr ? entry : "");
            VSIFree(entry);
        }
    }
    if (!complete)
        throwDamaged(stored.GetName());
    return array;
}

Tree readGroup(const GDALGroup& group, double& bytesLeft, int depth) {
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
        tree.arrays[name] = readArray(*stored, bytesLeft);
    }
    for (const std::string& name : group.GetGroupNames()) {
        const auto child = group.OpenGroup(name);
        if (!child)
            throwDamaged(name);
        tree.children[name] = readGroup(*child, bytesLeft, depth + 1);
    }
    return tree;
}

} // namespace

bool writeGroup(const Tree& tree, GDALGroup& group) {
    for (const auto& [name, value] : tree.attributes) {
        if (!writeAttribute(group, name, value))
            return false;
    }
    GroupDimensions dimensions;
    for (const auto& [name, array] : tree.arrays) {
        if (!writeArray(group, dimensions, name, array))
            return false;
    }
    for (const auto& [name, child] : tree.children) {
        const auto subgroup = group.CreateGroup(name);
        if (!subgroup || !writeGroup(child, *subgroup))
            return false;
    }
    return true;
}

Tree readGroups(const GDALGroup& root, double mostBytes) {
    return readGroup(root, mostBytes, 0);
}

} // namespace aerofuse
