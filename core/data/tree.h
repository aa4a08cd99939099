#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <variant>
#include <vector>

namespace aerofuse {

struct Dimension {
    std::string name;
    std::size_t size = 0; ///< May be zero.
};

/// Row-major numbers or texts. Within a tree node, dimensions of one name have one size, and a one-dimensional array
/// named as its dimension labels that dimension.
struct Array {
    std::vector<Dimension> dimensions;
    std::variant<std::vector<double>, std::vector<std::string>> values;
};

/// How a model stores itself, free of any file format. Names are the program's own identifiers, never a user's text.
/// The getters throw a FileError where an entry is absent or of the wrong type or size.
struct Tree {
    std::map<std::string, std::variant<double, std::string>> attributes;
    std::map<std::string, Array> arrays;
    std::map<std::string, Tree> children;

    void setNumbers(const std::string& name, const std::string& dimension, std::vector<double> values);
    void setTexts(const std::string& name, const std::string& dimension, std::vector<std::string> values);

    double number(const std::string& attribute) const;
    int integer(const std::string& attribute, int lowest, int highest) const;
    const std::string& words(const std::string& attribute) const;
    const std::vector<double>& numbers(const std::string& array) const;
    const std::vector<double>& numbers(const std::string& array, std::size_t size) const;
    std::vector<int> integers(const std::string& array, int lowest, int highest) const;
    const std::vector<std::string>& texts(const std::string& array) const;
    const std::vector<std::string>& texts(const std::string& array, std::size_t size) const;
    const Tree& child(const std::string& name) const;
};

/// Throws the FileError for a stored entry that makes no sense.
[[noreturn]] void throwDamaged(const std::string& entry);

} // namespace aerofuse
