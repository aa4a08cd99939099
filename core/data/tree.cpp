#include "core/data/tree.h"

#include "core/base/errors.h"
#include "core/base/text.h"

#include <cmath>

namespace aerofuse {
namespace {

template <class Map>
const typename Map::mapped_type& entryOf(const Map& entries, const std::string& name) {
    const auto found = entries.find(name);
    if (found == entries.end())
        throwDamaged(name);
    return found->second;
}

template <class Wanted, class Variant>
const Wanted& typed(const Variant& entry, const std::string& name) {
    if (!std::holds_alternative<Wanted>(entry))
        throwDamaged(name);
    return std::get<Wanted>(entry);
}

template <class Values>
const Values& sized(const Values& values, std::size_t size, const std::string& name) {
    if (values.size() != size)
        throwDamaged(name);
    return values;
}

int wholeWithin(double value, int lowest, int highest, const std::string& name) {
    if (value != std::floor(value) || value < lowest || value > highest)
        throwDamaged(name);
    return static_cast<int>(value);
}

} // namespace

void throwDamaged(const std::string& entry) {
    throw FileError(text("its entry '", entry, "' is absent or damaged"));
}

void Tree::setNumbers(const std::string& name, const std::string& dimension, std::vector<double> values) {
    arrays[name] = Array{{{dimension, values.size()}}, std::move(values)};
}

void Tree::setTexts(const std::string& name, const std::string& dimension, std::vector<std::string> values) {
    arrays[name] = Array{{{dimension, values.size()}}, std::move(values)};
}

double Tree::number(const std::string& attribute) const {
    return typed<double>(entryOf(attributes, attribute), attribute);
}

int Tree::integer(const std::string& attribute, int lowest, int highest) const {
    return wholeWithin(number(attribute), lowest, highest, attribute);
}

std::vector<int> Tree::integers(const std::string& array, int lowest, int highest) const {
    std::vector<int> all;
    for (const double value : numbers(array))
        all.push_back(wholeWithin(value, lowest, highest, array));
    return all;
}

const std::string& Tree::words(const std::string& attribute) const {
    return typed<std::string>(entryOf(attributes, attribute), attribute);
}

const std::vector<double>& Tree::numbers(const std::string& array) const {
    return typed<std::vector<double>>(entryOf(arrays, array).values, array);
}

const std::vector<double>& Tree::numbers(const std::string& array, std::size_t size) const {
    return sized(numbers(array), size, array);
}

const std::vector<std::string>& Tree::texts(const std::string& array) const {
    return typed<std::vector<std::string>>(entryOf(arrays, array).values, array);
}

const std::vector<std::string>& Tree::texts(const std::string& array, std::size_t size) const {
    return sized(texts(array), size, array);
}

const Tree& Tree::child(const std::string& name) const {
    return entryOf(children, name);
}

} // namespace aerofuse
