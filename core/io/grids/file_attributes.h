#pragma once

#include <gdal.h>

#include <map>
#include <memory>
#include <string>
#include <vector>

class GDALIHasAttribute;

namespace aerofuse {

/// Those of a NetCDF or HDF file, or of one of its variables.
class FileAttributes {
public:
    FileAttributes() = default;
    /// As a raster's metadata holds them.
    explicit FileAttributes(std::map<std::string, std::string> items) : items_(std::move(items)) {}

    /// Trimmed. Empty where absent.
    std::string words(const std::string& name) const;
    std::vector<double> numbers(const std::string& name) const;
    /// NaN where absent.
    double number(const std::string& name) const;
    bool holdsFloats(const std::string& name) const;

protected:
    std::shared_ptr<const GDALIHasAttribute> owner_;

private:
    mutable std::map<std::string, std::string> items_; ///< Also those already asked of the owner, which is slow.
};

/// How stored numbers become values.
struct Packing {
    double scale = 1;
    double offset = 0;
    std::vector<double> fills;
    double lowest = 0; ///< Of the stored numbers.
    double highest = 0;

    /// In place, with NaN for a missing value.
    void unpack(std::vector<double>& stored) const;
};

/// Throws an InputError, to follow the file's name, if it would leave no value.
Packing packingOf(const FileAttributes& variable, const FileAttributes& file, GDALDataType type);

} // namespace aerofuse
