#pragma once

#include "core/io/grids/grid_file.h"

namespace aerofuse {

/// The axes of a variable along which its rows and its columns are counted.
struct MapAxes {
    int rows;
    int columns;
};

/// Where and when a variable's entries are, as a file convention such as CF describes them.
struct ArrayPlan {
    MapAxes map;
    /// Its lattice follows the order of the stored rows. It has a step for each entry of `timeAxes`, the last running
    /// fastest. An undated step among dated ones was never written.
    FieldLayout layout{};
    std::vector<int> timeAxes{};
    std::function<std::vector<Point>()> positions{}; ///< Set only for a swath.
};

/// A NetCDF or HDF format. A convention says where and when a variable's entries are; this reads them.
class ArrayGridFile : public GridFile {
public:
    explicit ArrayGridFile(const GridCandidate& candidate) : file_(candidate.arrays) {}

    std::vector<std::string> variables() const final;
    std::vector<std::string> mainVariables() const final;
    std::string statedName() const final;
    std::unique_ptr<Field> open(const std::string& variable, const FieldRequest& request) const final;

protected:
    const ArrayFile& file() const { return *file_; }

    /// Returns a variable's map axes, or nothing if it is no map.
    virtual std::optional<MapAxes> mapAxes(const FileArray& array) const = 0;
    /// Sets the lattice's projection and affine, or else the positions.
    virtual void locate(const FileArray& array, ArrayPlan& plan) const = 0;
    virtual void date(const FileArray& array, ArrayPlan& plan) const = 0;
    /// The surface's entry on an axis that is neither map nor time. The result is empty where the file does not show
    /// it.
    virtual std::optional<std::size_t> surface(const FileArray& array, int axis) const = 0;

private:
    FileArray::Index fixedEntries(const FileArray& array, ArrayPlan& plan, std::optional<int> layer) const;

    std::shared_ptr<const ArrayFile> file_;
};

/// Returns the axes of these names, or nothing unless the variable has both.
std::optional<MapAxes> axesNamed(const FileArray& array, const std::string& rows, const std::string& columns);

} // namespace aerofuse
