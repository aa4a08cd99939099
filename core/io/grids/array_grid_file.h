#pragma once

#include "core/io/grids/grid_file.h"

namespace aerofuse {

/// The axes of a variable along which its rows and its columns are counted.
struct MapAxes {
    int rows;
    int columns;
};

/// What a convention makes of a variable.
struct ArrayPlan {
    MapAxes map;
    /// With the lattice in the order of the stored rows, and a step for each entry of `timeAxes`, the last running
    /// fastest. An undated step among dated ones was never written.
    FieldLayout layout{};
    std::vector<int> timeAxes{};
    std::function<std::vector<Point>()> positions{}; ///< A swath's.
};

/// A NetCDF or HDF format. A convention says where and when a variable's entries are; this reads them.
class ArrayGridFile : public GridFile {
public:
    explicit ArrayGridFile(const GridProbe& probe) : file_(probe.arrays) {}

    std::vector<std::string> variables() const final;
    std::vector<std::string> mainVariables() const final;
    std::string statedName() const final;
    std::unique_ptr<Field> open(const std::string& variable, const FieldRequest& request) const final;

protected:
    const ArrayFile& file() const { return *file_; }

    /// Empty for a variable that is no map.
    virtual std::optional<MapAxes> mapAxes(const FileArray& array) const = 0;
    /// Sets the lattice's projection and affine, or else the positions.
    virtual void locate(const FileArray& array, ArrayPlan& plan) const = 0;
    virtual void date(const FileArray& array, ArrayPlan& plan) const = 0;
    /// The surface's entry on an axis that is neither map nor time. Empty where the file does not show it.
    virtual std::optional<std::size_t> surface(const FileArray& array, int axis) const = 0;

private:
    FileArray::Index fixedEntries(const FileArray& array, ArrayPlan& plan, std::optional<int> layer) const;

    std::shared_ptr<const ArrayFile> file_;
};

/// Empty unless it has both.
std::optional<MapAxes> axesNamed(const FileArray& array, const std::string& rows, const std::string& columns);

} // namespace aerofuse
