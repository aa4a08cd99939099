#pragma once

#include "core/io/grids/file_attributes.h"
#include "core/io/probe/file_signature.h"

#include <memory>

class GDALDataset;
class GDALMDArray;

namespace aerofuse {

/// A variable of a NetCDF or HDF file. Its readers throw a FileError, to follow the file's name.
class FileArray : public FileAttributes {
public:
    struct Axis {
        std::string name;
        std::size_t size;
    };
    using Index = std::vector<std::size_t>;

    FileArray(std::shared_ptr<GDALMDArray> array, const FileAttributes& file);

    const std::string& name() const { return name_; }
    const std::vector<Axis>& axes() const { return axes_; }
    /// Returns the index of an axis, or -1 where it has none of that name.
    int axisNamed(const std::string& name) const;
    std::size_t size() const;
    bool isNumeric() const;
    std::string unit() const { return words("units"); }
    /// The WKT of its grid mapping, or nothing.
    std::string crs() const;
    /// Returns the metres in one unit of its CRS.
    double crsUnit() const;

    Packing packing() const;
    /// A block as it is stored, with the last axis running fastest.
    std::vector<double> stored(const Index& start, const Index& count) const;
    /// Returns the block of this size at the start of every axis, unpacked.
    std::vector<double> firstValues(const Index& count) const;
    /// Returns all its values, unpacked.
    std::vector<double> values() const;
    /// Returns a text for each entry of the first axis, from strings or from rows of characters.
    std::vector<std::string> texts() const;

private:
    std::shared_ptr<GDALMDArray> array_;
    FileAttributes file_;
    std::string name_;
    std::vector<Axis> axes_;
};

/// The variables in all groups of a NetCDF or HDF file, with the file's own attributes.
class ArrayFile : public FileAttributes {
public:
    /// Throws a FileError, to follow the file's name.
    ArrayFile(const std::string& path, FileKind kind);

    const std::vector<FileArray>& arrays() const { return arrays_; }
    /// Finds a variable by its exact name, or else in any letter case. Returns null where there is none.
    const FileArray* find(const std::string& name) const;

private:
    std::shared_ptr<GDALDataset> dataset_;
    std::vector<FileArray> arrays_;
};

} // namespace aerofuse
